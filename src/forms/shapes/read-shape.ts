import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import { fromJsonSchema } from "./json-schema.ts";
import { type Shape, UNKNOWN } from "./shape.ts";
import { fromValibot, type ValibotSchema } from "./valibot.ts";
import { fromZod, type ZodSchema } from "./zod.ts";

/** Learns the types that a schema expects, by the best means that its validator offers. */
export function readShape(schema: StandardSchemaV1): Shape {
  const standard: StandardSchemaV1.Props & Partial<StandardJSONSchemaV1.Props> = schema["~standard"];
  if (standard.vendor === "valibot" && "type" in schema)
    return fromValibot(schema as unknown as ValibotSchema);
  if (standard.vendor === "zod" && "_zod" in schema) return fromZod(schema as unknown as ZodSchema);
  try {
    return fromJsonSchema(standard.jsonSchema?.input({ target: "draft-2020-12" }) ?? {});
  } catch {
    // The standard lets a validator throw for a type that JSON lacks.
    return UNKNOWN;
  }
}
