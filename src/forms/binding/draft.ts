import { isContainer } from "../entries.ts";
import { childOf } from "../shapes/look-up.ts";
import { type Shape, UNKNOWN } from "../shapes/shape.ts";

/** The parts of a bound input that have the schema's types, whether or not they keep its rules. */
export function toDraft(shape: Shape, value: unknown): unknown {
  if (value == null) return shape.isNullable ? value : undefined;
  if (!hasType(shape, value)) return undefined;
  if (!isContainer(value)) return value;
  const inner = Object.entries(value).map(
    ([key, each]) => [key, toDraft(childOf(shape, key) ?? UNKNOWN, each)] as const,
  );
  // The items of a tuple keep their places.
  const kept = inner.filter(([, each]) => each !== undefined || shape.kind === "tuple");
  return Array.isArray(value) ? kept.map(([, each]) => each) : Object.fromEntries(kept);
}

function hasType(shape: Shape, value: unknown): boolean {
  if (Number.isNaN(value) || (typeof value === "string" && value.includes("\0"))) return false;
  switch (shape.kind) {
    case "unknown":
      return true;
    case "union":
      return shape.options.some((option) => hasType(option, value));
    case "choice":
      return shape.values.includes(value);
    case "list":
    case "tuple":
      return Array.isArray(value);
    case "group":
      return isContainer(value) && !Array.isArray(value);
    case "date":
      return value instanceof Date;
    case "file":
      return value instanceof Blob;
    case "text":
    case "day":
      return typeof value === "string";
    default:
      return typeof value === shape.kind;
  }
}
