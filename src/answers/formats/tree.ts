import { isStream } from "./plain-data.ts";

/** How one format writes nested values. The whole document has no key. */
export interface TreeSyntax {
  /** Goes between entries, and between items. */
  readonly separator: string;
  whole(value: unknown, key?: string): string;
  around(kind: "list" | "object", key?: string): [open: string, close: string];
  item(value: unknown): string;
}

/** Writes a value that may be a streamed list, or may have such lists directly below it. */
export async function* writeTree(syntax: TreeSyntax, value: unknown, key?: string): AsyncGenerator<string> {
  const entries =
    key === undefined && !isStream(value) ? Object.entries(value instanceof Object ? value : {}) : [];
  if (!isStream(value) && !entries.some(([, each]) => isStream(each))) return yield syntax.whole(value, key);
  const [open, close] = syntax.around(isStream(value) ? "list" : "object", key);
  let separator = "";
  yield open;
  if (isStream(value)) {
    for await (const item of value) {
      yield separator + syntax.item(item);
      separator = syntax.separator;
    }
  }
  for (const [name, each] of entries) {
    yield separator;
    yield* writeTree(syntax, each, name);
    separator = syntax.separator;
  }
  yield close;
}
