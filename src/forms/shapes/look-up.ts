import { sharedField } from "./combine.ts";
import { isIndex, type Shape, UNKNOWN } from "./shape.ts";

/** The shape at a path, or undefined if the schema has no such field. */
export function shapeAt(shape: Shape | undefined, path: readonly string[]): Shape | undefined {
  return path.reduce((parent, key) => parent && childOf(parent, key), shape);
}

export function childOf(shape: Shape, key: string): Shape | undefined {
  switch (shape.kind) {
    case "unknown":
      return UNKNOWN;
    case "list":
      return isIndex(key) ? shape.item() : undefined;
    case "tuple":
      return isIndex(key) ? (shape.fields.get(key) ?? shape.rest)?.() : undefined;
    case "group":
      return (shape.fields.get(key) ?? shape.rest)?.();
    case "union": {
      const found = shape.options.flatMap((option) => childOf(option, key) ?? []);
      return found.length > 1 ? sharedField(found) : found[0];
    }
    default:
      return undefined;
  }
}

/** The names of the fields directly inside. */
export function keysOf(shape: Shape): string[] {
  if (shape.kind === "union") return [...new Set(shape.options.flatMap(keysOf))];
  return "fields" in shape ? [...shape.fields.keys()] : [];
}

/** Whether there can be nothing inside a value of this shape. */
export function isSingleValue(shape: Shape): boolean {
  if (shape.kind === "union") return shape.options.every(isSingleValue);
  return !["unknown", "list", "tuple", "group"].includes(shape.kind);
}

/** Looks at the nearest few thousand places, which ends the search in a schema that holds itself. */
export function hasFile(root: Shape): boolean {
  const queue = [root];
  for (const shape of queue) {
    if (shape.kind === "file") return true;
    if (queue.length <= 2000) queue.push(...partsOf(shape));
  }
  return false;
}

function partsOf(shape: Shape): readonly Shape[] {
  if (shape.kind === "union") return shape.options;
  if (shape.kind === "list") return [shape.item()];
  if (shape.kind === "unknown") return shape.after ? [shape.after()] : [];
  return "fields" in shape ? [...shape.fields.values(), shape.rest].flatMap((part) => part?.() ?? []) : [];
}
