import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import { ARKTYPE_OPTIONS } from "./arktype.ts";
import { fromJsonSchema } from "./json-schema.ts";
import { type Shape, UNKNOWN } from "./shape.ts";
import { fromValibot, type ValibotSchema } from "./valibot.ts";
import { fromZod, type ZodSchema } from "./zod.ts";

/** Learns the types that a schema expects, by the best means that its validator offers. */
export function readShape(schema: StandardSchemaV1): Shape {
  const standard: StandardSchemaV1.Props & Partial<StandardJSONSchemaV1.Props> = schema["~standard"];
  if (isReadExactly(schema))
    return "_zod" in schema
      ? fromZod(schema as unknown as ZodSchema)
      : fromValibot(schema as unknown as ValibotSchema);
  const libraryOptions = standard.vendor === "arktype" ? ARKTYPE_OPTIONS : undefined;
  try {
    return fromJsonSchema(standard.jsonSchema?.input({ target: "draft-2020-12", libraryOptions }) ?? {});
  } catch {
    // The standard lets a validator throw for a type that JSON lacks.
    return UNKNOWN;
  }
}

/** Whether an unknown shape means that the schema takes anything, and not that its type could not be learnt. */
export function isReadExactly(schema: StandardSchemaV1): boolean {
  const { vendor } = schema["~standard"];
  return (vendor === "valibot" && "type" in schema) || (vendor === "zod" && "_zod" in schema);
}
