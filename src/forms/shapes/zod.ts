import { choiceOf, fieldsOf, intersectionOf, once, type Shape, unionOf, UNKNOWN } from "./shape.ts";

/** What Zod 4 and Zod Mini offer to libraries. Each type has only some of these. */
export interface ZodSchema {
  readonly _zod: {
    readonly values?: ReadonlySet<unknown>;
    readonly bag: { readonly format?: string; readonly Class?: unknown };
    readonly def: Record<"innerType" | "element" | "valueType" | "in" | "left" | "right", ZodSchema> & {
      readonly type: string;
      readonly format?: string;
      readonly defaultValue: unknown;
      readonly shape: Record<string, ZodSchema>;
      readonly items: readonly ZodSchema[];
      readonly options: readonly ZodSchema[];
      readonly getter: () => ZodSchema;
    };
  };
}

/** Zod's JSON Schema has no dates or bigints, and Zod Mini has none at all, so this reads the definitions. */
export function fromZod({ _zod: { def, bag, values } }: ZodSchema): Shape {
  switch (def.type) {
    case "string":
    case "template_literal":
      return { kind: (def.format ?? bag.format) === "date" ? "day" : "text" };
    case "number":
    case "bigint":
    case "boolean":
    case "date":
    case "file":
      return { kind: def.type };
    case "custom":
      return bag.Class === File || bag.Class === Blob ? { kind: "file" } : UNKNOWN;
    case "literal":
    case "enum":
    case "null":
    case "undefined":
      return choiceOf([...values!]);
    case "optional":
      return { ...fromZod(def.innerType), isOptional: true };
    case "default":
    case "prefault":
      return { ...fromZod(def.innerType), isOptional: true, initial: () => def.defaultValue };
    case "nullable":
      return { ...fromZod(def.innerType), isNullable: true };
    case "nonoptional":
      return { ...fromZod(def.innerType), isOptional: false };
    case "catch":
    case "readonly":
      return fromZod(def.innerType);
    case "pipe":
      return fromZod(def.in);
    case "lazy":
      return fromZod(def.getter());
    case "object":
      return { kind: "group", fields: fieldsOf(def.shape, fromZod) };
    case "tuple":
      return { kind: "tuple", fields: fieldsOf(def.items, fromZod) };
    case "array":
      return { kind: "list", item: once(() => fromZod(def.element)) };
    case "record":
      return { kind: "record", item: once(() => fromZod(def.valueType)) };
    case "union":
      return unionOf(def.options.map(fromZod));
    case "intersection":
      return intersectionOf([fromZod(def.left), fromZod(def.right)]);
    default:
      return UNKNOWN;
  }
}
