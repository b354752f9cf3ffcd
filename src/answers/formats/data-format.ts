import type { Context } from "koa";

export type Piece = string | Uint8Array;

/**
 * A way to answer with a view's exposed data, beside JSON and XML.
 *
 * ```ts
 * const yaml: DataFormat = { type: "application/yaml", write: (data) => stringify(data) };
 * ```
 */
export interface DataFormat {
  /** The media type, such as "text/calendar". */
  readonly type: string;
  /** Set it to get each streamed list as an async iterable. Otherwise all are collected into arrays first. */
  readonly streams?: boolean;
  /**
   * Gives the body, whole or in pieces. `data` is what `expose` names, as plain objects, arrays, Dates and primitives:
   * promises are awaited, and `toJSON` is applied.
   */
  write(data: unknown, ctx: Context): Piece | Promise<Piece> | Iterable<Piece> | AsyncIterable<Piece>;
}

/** Marks a format that gets the exposed values themselves. Registered by name, because a dev server can load this package twice. */
export const TAKES_ORIGINALS = Symbol.for("koa-waymark.takes-originals");

export type DataFormats = Readonly<Record<string, DataFormat>>;

export const SOME_FORMATS =
  'formats by name, such as { yaml: { type: "application/yaml", write } }, none named "html"';

export function areFormats(value: unknown): boolean {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return false;
  return Object.entries(value as DataFormats).every(
    ([name, format]) =>
      name !== "html" && /^[\w.+-]+\/[\w.+-]+(;|$)/.test(format?.type) && typeof format.write === "function",
  );
}
