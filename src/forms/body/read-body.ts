import type { Context } from "koa";
import { perRequest } from "../../request/per-request.ts";
import type { WaymarkRequest } from "../../request/request.ts";
import { isContainer } from "../entries.ts";
import type { Fault } from "../texts.ts";
import type { Body, Field } from "./body.ts";
import { decoderFor } from "./charset.ts";
import { Incoming } from "./incoming.ts";
import { readJson } from "./json.ts";
import type { BodyRules } from "./limits.ts";
import { readMultipart } from "./multipart.ts";
import { parsedBody } from "./parsed-body.ts";
import { tooLarge } from "./upload.ts";
import { readUrlEncoded, urlEncodedFields } from "./url-encoded.ts";

const URL_ENCODED = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";
const JSON_TYPE = /^application\/(.+\+)?json$/;

/** A request can be read only once, but a handler may try two forms on it. */
const readings = perRequest<{ incoming: Incoming; body: Promise<Body> }>("body");

/** Throws an HTTP error for a body that is too large or cannot be read. */
export async function readBody(request: WaymarkRequest, rules: BodyRules): Promise<Body> {
  const { ctx } = request;
  const type = ctx.request.type.trim().toLowerCase();
  const incoming = new Incoming(request, rules);
  const isMultipart = type === MULTIPART;
  const most = isMultipart ? rules.bytes : rules.textBytes;
  const mayDropFiles = isMultipart && rules.hasFile;
  let reading = readings.get(request);

  if (!mayDropFiles && ctx.request.length > most) {
    incoming.discardLater();
    incoming.checkBytes(ctx.request.length, most);
  }
  if (!reading && ctx.req.readableDidRead) return withFilesInLimits(await fromParser(ctx, type), incoming);
  reading ??= readings.set(request, {
    incoming,
    body: read(incoming, type).finally(() => incoming.discardRest()),
  });
  const body = await reading.body;
  if (reading.incoming === incoming) return body;
  if (!mayDropFiles) incoming.checkBytes(reading.incoming.received, most);
  return withFilesInLimits(body, incoming);
}

/** The fields of the request's query. */
export function readQuery(ctx: Context): Iterable<Field> {
  return urlEncodedFields(Buffer.from(ctx.querystring, "latin1"), decoderFor(ctx, "utf-8"));
}

async function read(incoming: Incoming, type: string): Promise<Body> {
  const { ctx } = incoming;
  const isCompressed = !/^(identity)?$/i.test(ctx.get("Content-Encoding"));
  if (!isCompressed) {
    if (type === URL_ENCODED) return readUrlEncoded(incoming);
    if (type === MULTIPART) return readMultipart(incoming);
    if (JSON_TYPE.test(type)) return readJson(incoming);
  }
  // A body that is empty may have any type.
  for await (const _ of incoming.textChunks()) {
    if (isCompressed) ctx.throw(415, "Send the form as it is, and not compressed.");
    refuseType(ctx);
  }
  return { fields: [] };
}

async function fromParser(ctx: Context, type: string): Promise<Body> {
  // The text is better than a parser's reading of it, which has its own ideas about brackets and dots.
  const { body, rawBody } = ctx.request as { body?: unknown; rawBody?: unknown };
  if (type === URL_ENCODED && typeof rawBody === "string")
    return { fields: urlEncodedFields(Buffer.from(rawBody), decoderFor(ctx, ctx.request.charset)) };
  if (JSON_TYPE.test(type) && isContainer(body)) return { fields: [], json: body };
  if (typeof body === "string" && type.startsWith("text/")) refuseType(ctx);
  // Parsers of URL-encoded text use qs. Those of multipart bodies keep the indexes.
  return { fields: await parsedBody(ctx), parser: { closesGaps: type === URL_ENCODED } };
}

function refuseType(ctx: Context): never {
  return ctx.throw(415, `Send the form as ${URL_ENCODED}, ${MULTIPART} or application/json.`);
}

/** Holds a body that a parser or another form has read to this form's limits. */
function withFilesInLimits(body: Body, incoming: Incoming): Body {
  const { rules } = incoming;
  const fields: Field[] = [];
  const faults: [string, Fault][] = [...(body.faults ?? [])];
  let textSize = 0;
  let fileSize = 0;
  for (const [name, value] of body.fields) {
    incoming.count(name);
    if (typeof value === "string") textSize += value.length;
    if (value instanceof File && (value.size > rules.fileBytes || fileSize + value.size > rules.bytes)) {
      faults.push([name, tooLarge(value.size, rules)]);
      continue;
    }
    if (value instanceof File) fileSize += value.size;
    fields.push([name, value]);
  }
  incoming.checkBytes(textSize, rules.textBytes);
  return { ...body, fields, faults };
}
