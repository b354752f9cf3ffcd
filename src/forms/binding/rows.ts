import { Entries } from "../entries.ts";
import { childOf, keysOf } from "../shapes/look-up.ts";
import { isCheckbox, isIndex, type Shape } from "../shapes/shape.ts";

/** The items of a list in their order. Those of a repeated name have no index. */
export function itemsOf(sent: Entries): [index: string | undefined, item: Entries][] {
  // An app may send a disabled option in a hidden field of its own, beside the one that the tag adds.
  const values = sent.marks.get("locked") === "option" ? [...new Set(sent.values)] : sent.values;
  const repeated = values.map((value): [undefined, Entries] => [undefined, Entries.of(value)]);
  return sent.areRowsFirst ? [...sent.rows, ...repeated] : [...repeated, ...sent.rows];
}

/** Whether a list has a value under a key, as `roles[admin]=on`, or a field that could be part of either of two rows. */
export function areRowsUnclear(item: Shape, sent: Entries): boolean {
  if (sent.children.entries().some(([key, child]) => !isIndex(key) && !child.isBlank)) return true;
  return sent.hasUnindexedRows && sent.rows.slice(0, -1).some(([, row]) => mayEndInNextRow(item, row));
}

/** A row that starts with an unticked checkbox lacks that field, so the next row's ticked one is taken for its own. */
function mayEndInNextRow(item: Shape, row: Entries): boolean {
  const keys = [...row.children.keys()];
  const last = childOf(item, keys.at(-1) ?? "");
  const order = keysOf(item);
  const canBeUnsent = last !== undefined && (isCheckbox(last) || last.kind === "list");
  return canBeUnsent && order.indexOf(keys.at(-1)!) < order.indexOf(keys[0]!);
}
