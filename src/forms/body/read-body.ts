import type { IncomingMessage } from "node:http";
import { finished } from "node:stream";
import type { Context } from "koa";
import type { WaymarkRequest } from "../../request/request.ts";
import { isContainer } from "../entries.ts";
import { say } from "../texts.ts";
import type { Limits } from "./limits.ts";
import { readMultipart } from "./multipart.ts";
import { parsedBody } from "./parsed-body.ts";

export type Field = [name: string, value: unknown];

/** What a request's body holds: named fields in the order that they were sent, or a JSON tree. */
export interface Body {
  readonly fields: Iterable<Field>;
  readonly json?: Record<string, unknown>;
}

const URL_ENCODED = "application/x-www-form-urlencoded";
const UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** A request can be read only once, but a handler may try two forms on it. */
const bodies = new WeakMap<IncomingMessage, Promise<Buffer>>();

/** Throws an HTTP error for a body that is too large or cannot be read. */
export async function readBody(request: WaymarkRequest, limits: Limits): Promise<Body> {
  const { ctx } = request;
  const { req } = ctx;
  const tooLarge = (): never => ctx.throw(413, say(request, "tooLarge", { max: limits.bytes }));
  if (ctx.request.length > limits.bytes) tooLarge();
  const type = ctx.request.type.trim().toLowerCase();

  if (req.readableDidRead && !bodies.has(req)) {
    // The text is better than a parser's reading of it, which has its own ideas about brackets and dots.
    const { rawBody } = ctx.request as { rawBody?: unknown };
    if (type === URL_ENCODED && typeof rawBody === "string")
      return { fields: urlEncoded(ctx, Buffer.from(rawBody)) };
    const fields = await parsedBody(ctx);
    return type === "application/json" ? { fields: [], json: Object.fromEntries(fields) } : { fields };
  }

  if (!bodies.has(req)) bodies.set(req, readBytes(ctx, limits.bytes));
  const body = await bodies.get(req)!;
  if (body.length > limits.bytes) tooLarge();
  if (body.length === 0) return { fields: [] };
  if (!/^(identity)?$/i.test(ctx.get("Content-Encoding")) || !/^(utf-?8)?$/i.test(ctx.request.charset))
    ctx.throw(415, "Send the form in UTF-8, and not compressed.");
  if (type === URL_ENCODED) return { fields: urlEncoded(ctx, body) };
  if (type === "application/json") return { fields: [], json: json(ctx, toText(ctx, body)) };
  if (type !== "multipart/form-data")
    ctx.throw(415, `Send the form as ${URL_ENCODED}, multipart/form-data or application/json.`);
  const parts = await readMultipart(ctx, body, limits.fields + 1);
  return { fields: parts.map(([name, value]) => [name, value instanceof File ? value : toText(ctx, value)]) };
}

/** The fields of the request's query. */
export function readQuery(ctx: Context): Iterable<Field> {
  return urlEncoded(ctx, Buffer.from(ctx.querystring, "latin1"));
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
function* urlEncoded(ctx: Context, bytes: Buffer): Iterable<Field> {
  const decode = (text: string): string => {
    const binary = text
      .replaceAll("+", " ")
      .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return toText(ctx, Buffer.from(binary, "latin1"));
  };
  for (const [, name, value] of bytes.toString("latin1").matchAll(/(?=[^&])([^&=]*)=?([^&]*)/g))
    yield [decode(name!), decode(value!)];
}

function json(ctx: Context, text: string): Record<string, unknown> {
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    ctx.throw(400, "The body is not valid JSON.");
  }
  if (!isContainer(body)) return ctx.throw(400, "The body must be a JSON object.");
  return body;
}

function toText(ctx: Context, bytes: Buffer): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return ctx.throw(400, "The form holds text that is not UTF-8.");
  }
}
