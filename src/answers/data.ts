import { ignoreUnused } from "../base/ignore-unused.ts";
import { overlay } from "../base/overlay.ts";
import { type AnyFragment, withNested } from "../render/fragment.ts";
import { loadFragment } from "../render/load.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { BodyStream, sendPieces } from "./body-stream.ts";
import { type DataFormat, type Piece, TAKES_ORIGINALS } from "./formats/data-format.ts";
import { toPlain, toPlainOrStream } from "./formats/plain-data.ts";
import { sendHeadersOnly } from "./markup.ts";
import { type DataOptions, type Offer, withCharset } from "./negotiate.ts";
import { setPolicy } from "./policy.ts";

const PIECE_LENGTH = 16 * 1024;

/** Answers with the exposed data in a format. What is longer than one piece is streamed. */
export async function sendData(
  request: WaymarkRequest,
  { name, type, format }: Offer,
  { expose = [], fileName }: DataOptions,
  own: object,
  fragments: readonly AnyFragment[],
): Promise<void> {
  const { ctx } = request;
  const nameFile = (): void => {
    // `attachment` would take what stands before a slash for a folder, and drop it.
    const base = fileName?.replace(/[/\\\p{Cc}]/gu, "-").toWellFormed();
    if (base) ctx.attachment(base.endsWith(`.${name}`) ? base : `${base}.${name}`);
  };
  if (request.method === "HEAD") {
    nameFile();
    return sendHeadersOnly(request, withCharset(type));
  }

  const keys = [expose].flat();
  const model = await modelWith(request, keys, own, fragments);
  const convert = converterFor(format);
  const entries = await Promise.all(
    keys.map(async (key) => [key, await convert(await model[key], key)] as const),
  );
  const data =
    typeof expose === "string"
      ? entries[0]![1]
      : Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  const pieces = inLongPieces(await format.write(data, ctx));

  // The first piece is awaited here, so that a source which fails at once still gets an error page.
  const first = await pieces.next();
  setPolicy(request);
  nameFile();
  ctx.set("Content-Type", withCharset(type));
  if (first.done) ctx.body = typeof first.value === "string" ? first.value : Buffer.from(first.value);
  else void sendPieces(new BodyStream(ctx), continued(first.value, pieces));
}

function converterFor(format: DataFormat): (value: unknown, key: string) => unknown {
  if (TAKES_ORIGINALS in format) return (value) => value;
  return format.streams ? toPlainOrStream : toPlain;
}

/** The handler's model, and its fragments' if a key is missing. Never the shared values or the state. */
async function modelWith(
  request: WaymarkRequest,
  keys: readonly string[],
  own: object,
  fragments: readonly AnyFragment[],
): Promise<Record<string, unknown>> {
  const needed = keys.every((key) => key in own) ? [] : withNested(fragments);
  const load = async (fragment: AnyFragment): Promise<object | undefined> => {
    const loaded = await loadFragment(request, fragment);
    if (loaded) ignoreUnused(loaded);
    return loaded;
  };
  const models = await Promise.all(needed.map(load));
  return [...models, own].reduce<Record<string, unknown>>((below, model) => overlay(below, model ?? {}), {});
}

/** Joins short texts. It yields long pieces and returns the last, so a short document is returned whole. */
async function* inLongPieces(
  output: Piece | Iterable<Piece> | AsyncIterable<Piece>,
): AsyncGenerator<Piece, Piece> {
  if (typeof output === "string" || output instanceof Uint8Array) return output;
  let text = "";
  for await (const piece of output) {
    const isText = typeof piece === "string";
    if (isText) text += piece;
    if (isText && text.length < PIECE_LENGTH) continue;
    yield isText ? text : Buffer.concat([Buffer.from(text), piece]);
    text = "";
  }
  return text;
}

async function* continued(first: Piece, rest: AsyncGenerator<Piece, Piece>): AsyncGenerator<Piece> {
  try {
    yield first;
    yield yield* rest;
  } finally {
    await rest.return("");
  }
}
