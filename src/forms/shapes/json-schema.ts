import { choiceOf, fieldsOf, intersectionOf, once, type Shape, unionOf, UNKNOWN } from "./shape.ts";

export interface JsonSchema {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly format?: string;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly default?: unknown;
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly allOf?: readonly JsonSchema[];
  readonly properties?: Record<string, JsonSchema>;
  readonly required?: readonly string[];
  readonly additionalProperties?: JsonSchema;
  readonly items?: JsonSchema;
  readonly prefixItems?: readonly JsonSchema[];
}

/** Reads draft 2020-12. Where `true` or `false` stands for a schema, it has no keywords and so is unknown. */
export function fromJsonSchema(schema: JsonSchema, root = schema): Shape {
  const shape = readKeywords(schema, root);
  return schema.default === undefined ? shape : { ...shape, isOptional: true, initial: () => schema.default };
}

function readKeywords(schema: JsonSchema, root: JsonSchema): Shape {
  const read = (inner: JsonSchema = {}): Shape => fromJsonSchema(inner, root);
  const { type, properties, required = [], anyOf = schema.oneOf } = schema;
  if (schema.$ref) return read(resolve(schema.$ref, root));
  if (schema.const !== undefined) return choiceOf([schema.const]);
  if (schema.enum) return choiceOf(schema.enum);
  if (anyOf) return unionOf(anyOf.map(read));
  if (schema.allOf) return intersectionOf([{ ...schema, allOf: undefined }, ...schema.allOf].map(read));
  if (typeof type === "object") return unionOf(type.map((each) => read({ ...schema, type: each })));
  switch (type) {
    case "string":
      return { kind: schema.format === "binary" ? "file" : schema.format === "date" ? "day" : "text" };
    case "number":
    case "integer":
      return { kind: "number" };
    case "boolean":
      return { kind: "boolean" };
    case "null":
      return choiceOf([null]);
    case "array":
      if (schema.prefixItems) return { kind: "tuple", fields: fieldsOf(schema.prefixItems, read) };
      return { kind: "list", item: once(() => read(schema.items)) };
    case "object": {
      if (!properties) return { kind: "record", item: once(() => read(schema.additionalProperties)) };
      const field = (key: string): Shape => ({
        ...read(properties[key]),
        isOptional: !required.includes(key),
      });
      return {
        kind: "group",
        fields: new Map(Object.keys(properties).map((key) => [key, once(() => field(key))])),
      };
    }
    default:
      return UNKNOWN;
  }
}

/** Only references within the document, such as "#/$defs/address". */
function resolve(reference: string, root: JsonSchema): JsonSchema | undefined {
  const [start, ...keys] = reference.split("/");
  if (start !== "#") return undefined;
  return keys.reduce<unknown>(
    (parent, key) => (parent as Record<string, unknown> | undefined)?.[key],
    root,
  ) as JsonSchema | undefined;
}
