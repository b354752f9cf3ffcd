import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { after, all } from "../base/maybe-async.ts";
import { isLazy, isPlain, overlay } from "../base/overlay.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import type { Guard } from "../guards/guard.ts";
import { codeView } from "./code-view.ts";
import {
  type AnyFragment,
  behind,
  type Fragment,
  fragment,
  type FragmentOptions,
  type Loader,
} from "./fragment.ts";
import { renderToString } from "./start-render.ts";
import type { OwnInput, View } from "./view-types.ts";

type RowKey = string | number | bigint;

export interface RowOptions<Row> {
  /** What tells the records apart. By default their `id`. */
  key?: (row: Row) => RowKey;
  /** Who may see the list and its rows. */
  guard?: Guard;
}

/** The fragments of a list and of its rows. */
export interface RowFragments<Row> {
  /** The whole list, for the slot of the same name. A request that targets one row's id gets that row of it. */
  list(rows: readonly Row[] | Loader<readonly Row[]>, options?: Omit<FragmentOptions, "target">): Fragment;
  /** Takes the place of the row that has the same key. */
  replace(row: Row): Fragment;
  append(row: Row): Fragment;
  prepend(row: Row): Fragment;
  remove(row: Row | RowKey): Fragment;
}

/** A record is the row template's input, apart from the `rowId` that Waymark adds. */
type RowOf<Input> = Omit<OwnInput<Input>, "rowId">;

/**
 * Declares a list whose rows are fragments. The template gets a record as its input, and writes one element with
 * `id=input.rowId`.
 *
 * ```ts
 * const contacts = rowFragments("contacts", ContactRow);
 * await ctx.view(Page, {}, { fragments: [contacts.list(findContacts)] }); // <tr id="contacts-7">…
 * await ctx.fragments([contacts.remove(7)], { otherwise: () => ctx.redirectTo("contacts") });
 * ```
 */
export function rowFragments<Input = { id: RowKey }>(
  name: string,
  view: View<Input>,
  ...[options = {}]: Input extends { id: RowKey }
    ? [options?: RowOptions<NoInfer<RowOf<Input>>>]
    : [options: RowOptions<NoInfer<RowOf<Input>>> & { key: unknown }]
): RowFragments<RowOf<Input>> {
  return declareRows(name, view as View, options as RowOptions<object>);
}

function declareRows(name: string, view: View, options: RowOptions<object>): RowFragments<object> {
  refuseUnknownOptions(`The rows ${quote(name)}`, options, ["key", "guard"]);
  const { key = (row) => (row as { id: RowKey }).id, ...guarded } = options;
  // Checks the name and the guard now, not in the first request.
  fragment(name, view, {}, guarded);

  const idOf = (row: object | RowKey): string => toRowId(name, typeof row === "object" ? key(row) : row);
  const one = (row: object, placement: FragmentOptions): Fragment => {
    const rowId = idOf(row);
    return fragment(rowId, view, overlay(row, { rowId }), { ...guarded, ...placement });
  };
  const listView = codeView(({ scope, slots }, model) => {
    const rows = model[name] as readonly object[];
    const inputOf = (row: object, rowId: string): object =>
      isPlain(row) && !isLazy(model) ? { ...model, ...row, rowId } : overlay(model, row, { rowId });
    const markup = rows.map(async (row) => renderToString(scope, view, inputOf(row, idOf(row)), slots));
    return after(all(markup), (each) => each.join(""));
  });

  return {
    list(rows, listOptions) {
      const load: Loader<readonly object[]> = typeof rows === "function" ? rows : () => rows;
      const loadOnly =
        (isWanted: (row: object) => boolean): Loader<object> =>
        (request) =>
          after(load(request), (loaded) => ({ [name]: checkedRows(name, loaded).filter(isWanted) }));
      const list = fragment(
        name,
        listView,
        loadOnly(() => true),
        listOptions,
      );
      // A row that the list no longer has is replaced with nothing.
      const findRow = (id: string): Fragment | undefined =>
        id.startsWith(`${name}-`)
          ? {
              name: id,
              view: listView,
              model: loadOnly((row) => idOf(row) === id),
              swap: "replace",
              deadline: list.deadline,
            }
          : undefined;
      return { ...(behind(guarded.guard, list as AnyFragment) as Fragment), "~row": findRow };
    },
    replace: (row) => one(row, { swap: "replace" }),
    append: (row) => one(row, { swap: "append", target: name }),
    prepend: (row) => one(row, { swap: "prepend", target: name }),
    remove: (row) => fragment(idOf(row), view, {}, { ...guarded, swap: "remove" }),
  };
}

/** Different keys give different ids, each of which works in a header and in a selector. */
function toRowId(name: string, key: RowKey): string {
  if (!["string", "number", "bigint"].includes(typeof key)) {
    throw new WaymarkError(
      "invalid-fragment",
      `A row of ${quote(name)} has the key ${quote(key)}. Give each record an "id", or pass { key: (row) => … }.`,
    );
  }
  return `${name}-${`${key}`.replace(/[^A-Za-z\d-]/g, (char) => `_${char.charCodeAt(0).toString(36)}_`)}`;
}

function checkedRows(name: string, rows: readonly object[]): readonly object[] {
  if (Array.isArray(rows)) return rows;
  throw new WaymarkError(
    "invalid-fragment",
    `The loader of ${quote(name)} gave ${quote(rows)}. Give a list of records.`,
  );
}
