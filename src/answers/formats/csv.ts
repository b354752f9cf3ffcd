import type { Context } from "koa";
import { quote } from "../../base/error-wording.ts";
import { WaymarkError } from "../../base/errors.ts";
import { all } from "../../base/maybe-async.ts";
import { refuseUnknownOptions } from "../../base/unknown-options.ts";
import { requestOf } from "../../request/request.ts";
import { lineWriter, SEPARATORS } from "./csv-line.ts";
import { type DataFormat, TAKES_ORIGINALS } from "./data-format.ts";
import { isStream, toPlain } from "./plain-data.ts";

export interface CsvOptions<Row> {
  /** Each column's heading and value. By default the rows' own keys. */
  columns?: readonly (readonly [heading: string, value: (row: Row) => unknown])[];
  /** By default what spreadsheets expect in the reader's locale. With "," decimals always have a point. */
  separator?: (typeof SEPARATORS)[number];
}

type Rows = AsyncIterable<unknown> | Iterable<unknown>;

/** Without it, Excel reads the file in the computer's old code page. */
const BYTE_ORDER_MARK = "\uFEFF";

/**
 * The format for spreadsheets. Its rows are the exposed list, and are streamed.
 *
 * ```ts
 * const formats = { csv: csv<Member>({ columns: [["Name", (member) => member.name]] }) };
 * await ctx.view(Page, { members }, { expose: "members", formats, as: "csv" }); // Name⏎Ada⏎
 * ```
 * @throws WaymarkError for columns or a separator that are none.
 */
export function csv<Row = Record<string, unknown>>(options: CsvOptions<Row> = {}): DataFormat {
  refuseUnknownOptions("csv()", options, ["columns", "separator"]);
  const { columns, separator } = options;
  if (separator !== undefined && !SEPARATORS.includes(separator))
    throw invalid(`The separator of csv() is ${quote(separator)}, but must be ",", ";" or a tab.`);
  if (
    columns !== undefined &&
    !(Array.isArray(columns) && columns.every((each) => typeof each?.[1] === "function"))
  )
    throw invalid('The columns of csv() must be a list such as [["Name", (row) => row.name]].');

  async function* write(data: unknown, ctx: Context): AsyncGenerator<string> {
    const { language, site } = requestOf(ctx);
    const line = lineWriter(language.formatLocale, site.options.timeZone, separator);
    const rows = rowsIn(data);
    yield BYTE_ORDER_MARK;
    if (!columns) return yield* linesByKeys(rows, line);
    yield line(columns.map(([heading]) => heading));
    for await (const row of rows)
      yield line(await all(columns.map(([heading, valueOf]) => toPlain(valueOf(row as Row), heading))));
  }
  // A plain copy of a row would lack the getters and methods that a column's function may use.
  return { type: "text/csv", streams: true, write, ...(columns && { [TAKES_ORIGINALS]: true }) };
}

/** The data itself, or the one list among the exposed keys. Data without a list is a single row. */
function rowsIn(data: unknown): Rows {
  if (isList(data)) return data;
  if (data == null) return [];
  const lists = Object.entries(isRecord(data) ? data : {}).filter(([, value]) => isList(value));
  if (lists.length < 2) return (lists[0]?.[1] as Rows | undefined) ?? [data];
  const keys = lists.map(([key]) => quote(key)).join(" and ");
  throw invalid(
    `CSV holds one list, but ${keys} are exposed. Name one, as in expose: ${quote(lists[0]![0])}.`,
  );
}

/** Rows that are objects get a line of headings. A streamed list has only its first row to take them from. */
async function* linesByKeys(rows: Rows, line: (cells: readonly unknown[]) => string): AsyncGenerator<string> {
  let keys: Set<string> | undefined;
  for await (const row of rows) {
    if (!isRecord(row)) {
      yield line(Array.isArray(row) ? row : [row]);
      continue;
    }
    if (!keys) {
      keys = new Set((Array.isArray(rows) ? rows.filter(isRecord) : [row]).flatMap(Object.keys));
      yield line([...keys]);
    }
    const extra = Object.keys(row).find((key) => !keys!.has(key) && row[key] != null);
    if (extra !== undefined)
      throw invalid(`A row has the key ${quote(extra)}, which the first row lacks. Give csv() its columns.`);
    yield line(Array.from(keys, (key) => (Object.hasOwn(row, key) ? row[key] : undefined)));
  }
}

function isList(value: unknown): value is Rows {
  return (
    isStream(value) ||
    Array.isArray(value) ||
    (isRecord(value) && (value instanceof Set || "next" in value) && Symbol.iterator in value)
  );
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

function invalid(message: string): WaymarkError {
  return new WaymarkError("invalid-option", message);
}
