import { MACHINE } from "./binding/numbers.ts";
import { type Entries, indexAfter } from "./entries.ts";
import { splitIndexes } from "./marks.ts";
import { isIndex } from "./shapes/shape.ts";

/** What a button asks for, at the field that its name holds. "set:" is followed by that field's new text. */
export type RedrawAction = "add" | "remove" | "change" | `set:${string}`;

/** A request for the form again, with nothing validated or saved. */
export interface Redraw {
  /** The focus goes to the first control at or below this path. Undefined leaves it on the button. */
  readonly focus: readonly string[] | undefined;
  /** The list that gains or has lost a row. */
  readonly list?: readonly string[];
  /** The index of the row that it gains. */
  readonly added?: string;
}

/** Finds the button that asks for a redraw, if one was pressed, and does to the entries what it asks for. */
export function takeRedraw(root: Entries): Redraw | undefined {
  const path = findButton(root);
  if (!path) return undefined;
  const place = root.at(path)!;
  const { action } = splitIndexes(place.marks.get("redraw")!);
  if (path.length === 0) return { focus: undefined };
  if (action === "add") {
    const added = indexAfter(place.rows.map(([index]) => index));
    return { focus: [...path, added], list: path, added };
  }
  if (action === "remove" && isIndex(path.at(-1)!)) return removeRow(root, path.slice(0, -1), path.at(-1)!);
  if (!action.startsWith("set:")) return { focus: path };
  place.values.splice(0, Infinity, action.slice("set:".length));
  place.marks.set("locale", MACHINE);
  return { focus: [] };
}

/** The focus goes to the row that moves up, else to the one before, else to the list's button that adds one. */
function removeRow(root: Entries, list: readonly string[], index: string): Redraw {
  const entries = root.at(list)!;
  entries.children.delete(index);
  const indexes = entries.rows.map(([each]) => each);
  const nearest = indexes.find((each) => Number(each) > Number(index)) ?? indexes.at(-1);
  return { focus: nearest === undefined ? list : [...list, nearest], list };
}

function findButton(entries: Entries): string[] | undefined {
  if (entries.marks.has("redraw")) return [];
  for (const [key, child] of entries.children) {
    const below = findButton(child);
    if (below) return [key, ...below];
  }
  return undefined;
}
