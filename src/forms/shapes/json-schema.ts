import { intersectionOf, unionOf } from "./combine.ts";
import { choiceOf, fieldsOf, looseGroupOf, once, type Shape, UNKNOWN } from "./shape.ts";

export interface JsonSchema {
  /** For a type that JSON lacks. */
  readonly "x-waymark-shape"?: Shape;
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
  readonly patternProperties?: Record<string, JsonSchema>;
  readonly additionalProperties?: JsonSchema | boolean;
  readonly items?: JsonSchema;
  readonly prefixItems?: readonly JsonSchema[];
}

type Read = (schema?: JsonSchema) => Shape;

/** Keywords that can name further fields, under conditions that only the validator can judge. */
const CONDITIONS = ["if", "dependentSchemas"];

/** Reads draft 2020-12. Where `true` or `false` stands for a schema, it has no keywords and so is unknown. */
export function fromJsonSchema(schema: JsonSchema, root = schema): Shape {
  const read: Read = (inner = {}) => fromJsonSchema(inner, root);
  const { $ref, anyOf, oneOf, allOf = [] } = schema;
  const parts = [
    ownShape(schema, read),
    $ref === undefined ? undefined : read(resolve($ref, root)),
    ...[anyOf, oneOf].map((options) => options && unionOf(options.map((option) => read(option)))),
    ...allOf.map((part) => read(part)),
    CONDITIONS.some((keyword) => Object.hasOwn(schema, keyword)) ? UNKNOWN : undefined,
  ];
  const shape = intersectionOf(parts.filter((part) => part !== undefined));
  return schema.default === undefined ? shape : { ...shape, isOptional: true, initial: () => schema.default };
}

function ownShape(schema: JsonSchema, read: Read): Shape | undefined {
  const { type = schema.properties && "object", items } = schema;
  if (schema["x-waymark-shape"]) return schema["x-waymark-shape"];
  if (schema.const !== undefined) return choiceOf([schema.const]);
  if (schema.enum) return choiceOf(schema.enum);
  if (typeof type === "object")
    return unionOf(type.map((each) => ownShape({ ...schema, type: each }, read) ?? UNKNOWN));
  switch (type) {
    case "string":
      return {
        kind: schema.format === "binary" ? "file" : schema.format === "date" ? "day" : "text",
        isTime: schema.format === "time",
        isEmail: schema.format === "email",
      };
    case "number":
    case "integer":
      return { kind: "number", isWhole: type === "integer" };
    case "boolean":
      return { kind: "boolean" };
    case "null":
      return choiceOf([null]);
    case "array": {
      const item = once(() => read(items));
      if (!schema.prefixItems) return { kind: "list", item };
      return { kind: "tuple", fields: fieldsOf(schema.prefixItems, read), rest: items ? item : undefined };
    }
    case "object":
      return objectOf(schema, read);
    default:
      return undefined;
  }
}

function objectOf(schema: JsonSchema, read: Read): Shape {
  const { properties = {}, required = [], patternProperties = {}, additionalProperties = true } = schema;
  const further = Object.values(patternProperties);
  if (typeof additionalProperties === "object" && Object.keys(additionalProperties).length > 0)
    further.push(additionalProperties);
  const rest = further.length > 0 ? once(() => unionOf(further.map((each) => read(each)))) : undefined;
  const field = (key: string): Shape => ({
    ...(Object.hasOwn(properties, key) ? read(properties[key]) : (rest?.() ?? UNKNOWN)),
    isOptional: !required.includes(key),
    needsKey: false,
  });
  const keys = [...Object.keys(properties), ...required];
  const fields = new Map(keys.map((key) => [key, once(() => field(key))]));
  const namesItsKeys = schema.properties && schema.additionalProperties === undefined;
  const hasParts = schema.$ref ?? schema.anyOf ?? schema.oneOf ?? schema.allOf;
  const isLoose = additionalProperties !== false && !rest && !namesItsKeys && !hasParts;
  return isLoose ? looseGroupOf(fields) : { kind: "group", fields, rest };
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
