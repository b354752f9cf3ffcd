import type { IncomingMessage } from "node:http";
import { finished } from "node:stream";
import type { Context } from "koa";
import { isRead } from "../../answers/redirect.ts";
import type { WaymarkRequest } from "../../request/request.ts";
import { quote } from "../../base/error-wording.ts";
import { Entries, isContainer, toName, toPath } from "../entries.ts";
import { say } from "../texts.ts";
import { readMultipart } from "./multipart.ts";
import { parsedBody } from "./parsed-body.ts";

export interface Limits {
  /** Of the whole body, files included. By default 1 MiB, or 10 MiB if the schema has a file. More gives 413. */
  bytes: number;
  /** Values and files. By default 1,000. More gives 413. */
  fields: number;
  /** Steps in a name: `phones[0].number` has three. By default 8. More gives 400. */
  depth: number;
}

/** Starts the name of a hidden field that gives the locale of another field's number. */
export const LOCALE_MARK = "waymark-locale:";

export interface RequestEntries {
  readonly entries: Entries;
  readonly locales: ReadonlyMap<string, string>;
}

type Add = (name: string, value: unknown) => void;

const LONGEST_NAME = 500;
const URL_ENCODED = "application/x-www-form-urlencoded";
const UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** A request can be read only once, but a handler may try two forms on it. */
const bodies = new WeakMap<IncomingMessage, Promise<Buffer>>();

/** The fields of a request. Throws an HTTP error for a body that is too large or cannot be read. */
export async function requestEntries(request: WaymarkRequest, limits: Limits): Promise<RequestEntries> {
  const { ctx } = request;
  const entries = new Entries();
  const locales = new Map<string, string>();
  let count = 0;
  const add: Add = (name, value) => {
    if (++count > limits.fields) ctx.throw(413, `This form has more than ${limits.fields} fields.`);
    if (name.length > LONGEST_NAME)
      ctx.throw(400, `A field's name is longer than ${LONGEST_NAME} characters.`);
    if (name.startsWith(LOCALE_MARK))
      return void locales.set(toName(toPath(name.slice(LOCALE_MARK.length))), `${value}`);
    const path = toPath(name);
    if (path.length > limits.depth)
      ctx.throw(400, `The field ${quote(name)} is nested deeper than ${limits.depth} levels.`);
    if (isContainer(value))
      for (const [key, inner] of Object.entries(value)) add(`${name}[${key || "_"}]`, inner);
    // Browsers send every line end as CRLF, whatever the page had.
    else entries.add(path, typeof value === "string" ? value.replace(/\r\n?/g, "\n") : value);
  };

  // htmx puts the fields of a DELETE into the query.
  if (isRead(ctx.method) || ctx.method === "DELETE")
    addUrlEncoded(ctx, Buffer.from(ctx.querystring, "latin1"), add);
  if (!isRead(ctx.method)) await addBody(request, limits, add);
  return { entries, locales };
}

async function addBody(request: WaymarkRequest, limits: Limits, add: Add): Promise<void> {
  const { ctx } = request;
  const { req } = ctx;
  const tooLarge = (): never => ctx.throw(413, say(request, "tooLarge", { max: limits.bytes }));
  if (ctx.request.length > limits.bytes) tooLarge();
  const type = ctx.request.type.trim().toLowerCase();

  if (req.readableDidRead && !bodies.has(req)) {
    // The text is better than a parser's reading of it, which has its own ideas about brackets and dots.
    const { rawBody } = ctx.request as { rawBody?: unknown };
    if (type === URL_ENCODED && typeof rawBody === "string")
      return addUrlEncoded(ctx, Buffer.from(rawBody), add);
    for (const [name, value] of await parsedBody(ctx)) add(name, value);
    return;
  }

  if (!bodies.has(req)) bodies.set(req, readBytes(ctx, limits.bytes));
  const body = await bodies.get(req)!;
  if (body.length > limits.bytes) tooLarge();
  if (body.length === 0) return;
  if (!/^(identity)?$/i.test(ctx.get("Content-Encoding")) || !/^(utf-?8)?$/i.test(ctx.request.charset))
    ctx.throw(415, "Send the form in UTF-8, and not compressed.");
  if (type === URL_ENCODED) return addUrlEncoded(ctx, body, add);
  if (type === "application/json") return addJson(ctx, toText(ctx, body), add);
  if (type !== "multipart/form-data")
    ctx.throw(415, `Send the form as ${URL_ENCODED}, multipart/form-data or application/json.`);
  for (const [name, value] of await readMultipart(ctx, body, limits.fields + 1))
    add(name, value instanceof File ? value : toText(ctx, value));
}

/** Stops collecting just past the limit. The rest is let run out, since a browser hears no answer until it has sent all. */
function readBytes(ctx: Context, limit: number): Promise<Buffer> {
  const { req } = ctx;
  return new Promise<Buffer>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    const collect = (chunk: Buffer): void => {
      chunks.push(chunk);
      if ((length += chunk.length) <= limit) return;
      req.off("data", collect);
      resolve(Buffer.concat(chunks.splice(0)));
    };
    finished(req.on("data", collect), (error) => (error ? reject(error) : resolve(Buffer.concat(chunks))));
  }).catch(() => ctx.throw(400, "The form did not arrive whole."));
}

/** Not `URLSearchParams`, which has no limit and hides bytes that are not UTF-8. */
function addUrlEncoded(ctx: Context, bytes: Buffer, add: Add): void {
  const decode = (text: string): string => {
    const binary = text
      .replaceAll("+", " ")
      .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return toText(ctx, Buffer.from(binary, "latin1"));
  };
  for (const [, name, value] of bytes.toString("latin1").matchAll(/(?=[^&])([^&=]*)=?([^&]*)/g))
    add(decode(name!), decode(value!));
}

function addJson(ctx: Context, text: string, add: Add): void {
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    ctx.throw(400, "The body is not valid JSON.");
  }
  if (!isContainer(body)) return ctx.throw(400, "The body must be a JSON object.");
  for (const [name, value] of Object.entries(body)) add(name, value);
}

function toText(ctx: Context, bytes: Buffer): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return ctx.throw(400, "The form holds text that is not UTF-8.");
  }
}
