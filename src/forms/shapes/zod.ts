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

type Part = "innerType" | "element" | "keyType" | "valueType" | "in" | "out" | "left" | "right";

interface Format {
  readonly format?: string;
  readonly precision?: number | null;
}

/** What Zod 4 and Zod Mini offer to libraries. Each type has only some of these. */
export interface ZodSchema {
  readonly _zod: {
    readonly values?: ReadonlySet<unknown>;
    readonly bag: { readonly Class?: unknown };
    readonly def: Record<Part, ZodSchema> & {
      readonly type: string;
      readonly format?: string;
      readonly precision?: number | null;
      readonly checks?: readonly { readonly _zod: { readonly def: Format } }[];
      readonly coerce?: boolean;
      readonly partial?: boolean;
      readonly catchall?: ZodSchema;
      readonly rest?: ZodSchema | null;
      readonly defaultValue: unknown;
      readonly shape: Record<string, ZodSchema>;
      readonly items: readonly ZodSchema[];
      readonly options: readonly ZodSchema[];
      readonly getter: () => ZodSchema;
    };
  };
}

/** Zod's JSON Schema has no dates, bigints or preprocessing, and Zod Mini has none at all, so this reads the definitions. */
export function fromZod({ _zod: { def, bag, values } }: ZodSchema): Shape {
  switch (def.type) {
    case "string":
    case "template_literal":
      return {
        kind: hasFormat(def, /^date$/) ? "day" : "text",
        isTime: hasFormat(def, /^time$/),
        needsSeconds: formatsOf(def).some(({ format, precision }) => format === "time" && precision === 0),
        isEmail: hasFormat(def, /^email$/),
        makesText: def.coerce === true,
      };
    case "number":
      return { kind: "number", isWhole: hasFormat(def, /int/) };
    case "bigint":
    case "boolean":
    case "date":
    case "file":
      return { kind: def.type };
    case "custom":
      return instanceOf(bag.Class);
    case "literal":
    case "enum":
    case "null":
    case "undefined":
      return choiceOf([...values!]);
    case "optional":
      return { ...fromZod(def.innerType), isOptional: true, needsKey: false };
    case "default":
    case "prefault":
      return {
        ...fromZod(def.innerType),
        isOptional: true,
        needsKey: false,
        initial: () => def.defaultValue,
      };
    case "nullable":
      return { ...fromZod(def.innerType), isNullable: true };
    case "nonoptional":
      return { ...fromZod(def.innerType), isOptional: false };
    case "catch":
      return { ...fromZod(def.innerType), isForgiving: true };
    case "readonly":
      return fromZod(def.innerType);
    case "pipe": {
      const first = fromZod(def.in);
      return first.kind === "unknown" ? { after: once(() => fromZod(def.out)), ...first } : first;
    }
    case "lazy":
      return fromZod(def.getter());
    case "object":
      return objectOf(def);
    case "tuple":
      return { kind: "tuple", fields: fieldsOf(def.items, fromZod), rest: restOf(def.rest) };
    case "array":
      return { kind: "list", item: once(() => fromZod(def.element)) };
    case "record": {
      const record = recordOf(() => fromZod(def.valueType));
      // Zod asks for every key of an enum.
      const keys = def.partial ? [] : [...(def.keyType._zod.values ?? [])];
      return { ...record, fields: new Map(keys.map((key) => [`${key}`, record.rest!])) };
    }
    case "union":
      return unionOf(def.options.map(fromZod));
    case "intersection":
      return intersectionOf([fromZod(def.left), fromZod(def.right)]);
    case "any":
    case "unknown":
      return ANYTHING;
    default:
      return UNKNOWN;
  }
}

/** `z.int()` has a format itself, and `z.number().int()` has it in a check. */
function formatsOf(def: ZodSchema["_zod"]["def"]): Format[] {
  return [def, ...(def.checks?.map(({ _zod }) => _zod.def) ?? [])];
}

function hasFormat(def: ZodSchema["_zod"]["def"], wanted: RegExp): boolean {
  return formatsOf(def).some(({ format = "" }) => wanted.test(format));
}

function objectOf({ shape, catchall }: ZodSchema["_zod"]["def"]): Shape {
  const fields = fieldsOf(shape, fromZod);
  // These are how Zod writes a loose and a strict object.
  const further = catchall?._zod.def.type;
  if (further === "unknown") return looseGroupOf(fields);
  return { kind: "group", fields, rest: further === "never" ? undefined : restOf(catchall) };
}

function restOf(schema: ZodSchema | null | undefined): (() => Shape) | undefined {
  return schema ? once(() => fromZod(schema)) : undefined;
}
