import { intersectionOf, unionOf } from "./combine.ts";
import {
  ANYTHING,
  choiceOf,
  fieldsOf,
  instanceOf,
  looseGroupOf,
  once,
  recordOf,
  type Shape,
  UNKNOWN,
} from "./shape.ts";

/** The properties of Valibot's schemas. Each type has only some. */
export interface ValibotSchema {
  readonly kind: string;
  readonly type: string;
  readonly fallback?: unknown;
  readonly rest: ValibotSchema;
  readonly pipe?: readonly ValibotSchema[];
  readonly wrapped: ValibotSchema;
  readonly default?: unknown;
  readonly entries: Record<string, ValibotSchema>;
  readonly item: ValibotSchema;
  readonly items: readonly ValibotSchema[];
  readonly value: ValibotSchema;
  readonly options: readonly ValibotSchema[];
  readonly literal: unknown;
  readonly class: unknown;
  readonly getter: (input: unknown) => ValibotSchema;
}

/** Valibot has no Standard JSON Schema of its own, but its schemas are plain objects. A pipe has its first schema's type. */
export function fromValibot(schema: ValibotSchema): Shape {
  const shape = fromType(schema);
  const next = shape.kind === "unknown" && schema.pipe?.slice(1).find(({ kind }) => kind === "schema");
  return {
    ...shape,
    ...(next && { after: once(() => fromValibot(next)) }),
    ...(schema.fallback !== undefined && { isForgiving: true }),
  };
}

function fromType(schema: ValibotSchema): Shape {
  switch (schema.type) {
    case "string":
      return {
        kind: hasAction(schema, /^iso_date$/) ? "day" : "text",
        isTime: hasAction(schema, /^iso_time(_second)?$/),
        needsSeconds: hasAction(schema, /^iso_time_second$/),
        isEmail: hasAction(schema, /^(rfc_)?email$/),
      };
    case "number":
      return { kind: "number", isWhole: hasAction(schema, /^(safe_)?integer$/) };
    case "bigint":
    case "boolean":
    case "date":
    case "file":
      return { kind: schema.type };
    case "blob":
      return { kind: "file" };
    case "instance":
      return instanceOf(schema.class);
    case "literal":
      return choiceOf([schema.literal]);
    case "picklist":
    case "enum":
      return choiceOf(schema.options);
    case "null":
      return choiceOf([null]);
    case "undefined":
      return choiceOf([undefined]);
    case "optional":
    case "exact_optional":
      return { ...wrapped(schema), isOptional: true, needsKey: false };
    case "undefinedable":
      return { ...wrapped(schema), isOptional: true, needsKey: true };
    case "nullable":
      return { ...wrapped(schema), isNullable: true };
    case "nullish":
      return { ...wrapped(schema), isOptional: true, needsKey: false, isNullable: true };
    case "non_optional":
      return { ...wrapped(schema), isOptional: false };
    case "non_nullable":
      return { ...wrapped(schema), isNullable: false };
    case "non_nullish":
      return { ...wrapped(schema), isOptional: false, isNullable: false };
    case "object":
    case "strict_object":
      return { kind: "group", fields: fieldsOf(schema.entries, fromValibot) };
    case "loose_object":
      return looseGroupOf(fieldsOf(schema.entries, fromValibot));
    case "object_with_rest": {
      const rest = schema.rest.type === "never" ? undefined : once(() => fromValibot(schema.rest));
      return { kind: "group", fields: fieldsOf(schema.entries, fromValibot), rest };
    }
    case "tuple":
    case "loose_tuple":
    case "strict_tuple":
      return { kind: "tuple", fields: fieldsOf(schema.items, fromValibot) };
    case "tuple_with_rest":
      return {
        kind: "tuple",
        fields: fieldsOf(schema.items, fromValibot),
        rest: once(() => fromValibot(schema.rest)),
      };
    case "array":
      return { kind: "list", item: once(() => fromValibot(schema.item)) };
    case "record":
      return recordOf(() => fromValibot(schema.value));
    case "union":
    case "variant":
      return unionOf(schema.options.map(fromValibot));
    case "intersect":
      return intersectionOf(schema.options.map(fromValibot));
    case "lazy":
      // A getter that takes the input may choose by it, and there is none yet.
      return schema.getter.length === 0 ? fromValibot(schema.getter(undefined)) : UNKNOWN;
    case "any":
    case "unknown":
      return ANYTHING;
    default:
      return UNKNOWN;
  }
}

function wrapped({ wrapped: inner, default: given }: ValibotSchema): Shape {
  const initial = typeof given === "function" ? (given as () => unknown) : () => given;
  return given === undefined ? fromValibot(inner) : { ...fromValibot(inner), initial };
}

function hasAction({ type, pipe }: ValibotSchema, wanted: RegExp): boolean {
  return wanted.test(type) || pipe?.some((each) => hasAction(each, wanted)) === true;
}
