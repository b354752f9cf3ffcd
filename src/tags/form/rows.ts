import { indexAfter } from "../../forms/entries.ts";
import { toName } from "../../forms/names.ts";
import { SpareRow } from "../../forms/state.ts";
import { blankNote } from "./companions.ts";
import { type FormScope, pathIn, scopeOf } from "./scope.ts";

/** What `<way-rows>` renders: a scope for each item of a list and each spare row, or else a note on the empty list. */
export function rowsOf(
  $global: object,
  { name, spare = 0 }: { name: string; spare?: number },
): { scopes: FormScope[]; note: string } {
  const outer = scopeOf($global, "way-rows");
  const { state } = outer;
  const path = pathIn(outer, name);
  const indexes = state?.indexesAt(path) ?? [];
  const redraw = state?.redraw;
  // A form that comes back already has the spare rows that it was sent with.
  const hasSpares = indexes.length > 0 && outer.isBack;
  const isChanged = redraw?.list !== undefined && toName(redraw.list) === toName(path);
  const count = isChanged ? Number(redraw.added !== undefined) : hasSpares ? 0 : spare;

  const rowAt = (index: string): FormScope => ({ ...outer, prefix: [...path, index], row: [...path, index] });
  const scopes = indexes.map(rowAt);
  for (let index = indexAfter(indexes); scopes.length < indexes.length + count; index = indexAfter([index]))
    scopes.push({ ...rowAt(index), state: state && new SpareRow(state, [...path, index]) });
  return { scopes, note: scopes.length === 0 ? blankNote(outer, path) : "" };
}
