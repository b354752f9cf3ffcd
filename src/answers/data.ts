import type { WaymarkRequest } from "../request/request.ts";
import type { AnyFragment } from "../render/fragment.ts";
import { loadFragment } from "../render/load.ts";
import { BodyStream, sendPieces } from "./body-stream.ts";
import { ignoreUnused } from "../base/ignore-unused.ts";
import { type DataFormat, json } from "./json.ts";
import { xml } from "./xml.ts";
import { setPolicy } from "./policy.ts";
import { withNested } from "../render/slots.ts";

const PIECE_LENGTH = 16 * 1024;

/**
 * Answers with the exposed keys as JSON or XML. They come from the handler's model and its fragments' models,
 * never from the shared values or the state. An async iterable is streamed as a list.
 */
export async function sendData(
  request: WaymarkRequest,
  type: string,
  keys: readonly string[],
  own: object,
  fragments: readonly AnyFragment[],
): Promise<void> {
  const needed = keys.every((key) => key in own) ? [] : withNested(fragments);
  const load = async (fragment: AnyFragment): Promise<object | undefined> => {
    const loaded = await loadFragment(request, fragment);
    if (loaded) ignoreUnused(loaded);
    return loaded;
  };
  const models = await Promise.all(needed.map(load));
  const model = Object.assign({}, ...models, own) as Record<string, unknown>;
  const entries = await Promise.all(
    keys.map(async (key): Promise<[string, unknown]> => [key, await model[key]]),
  );
  const format = type.endsWith("json") ? json : xml;
  const pieces = write(
    format,
    entries.filter(([, value]) => value !== undefined),
  );

  // The first piece is awaited here, so that a source which fails at once still gets an error page.
  const first = await pieces.next();
  setPolicy(request);
  request.ctx.set("Content-Type", `${type}; charset=utf-8`);
  if (first.done) request.ctx.body = first.value;
  else void sendPieces(new BodyStream(request.ctx), continued(first.value, pieces));
}

/** Yields long pieces, and returns the last. So a short document is returned whole. */
async function* write(format: DataFormat, entries: [string, unknown][]): AsyncGenerator<string, string> {
  let text = format.open;
  for (const [i, [key, value]] of entries.entries()) {
    if (i > 0) text += format.separator;
    if (!isSequence(value)) {
      text += format.entry(key, value);
      continue;
    }
    const [open, close] = format.list(key);
    text += open;
    let separator = "";
    for await (const item of value) {
      text += separator + format.item(item);
      separator = format.separator;
      if (text.length < PIECE_LENGTH) continue;
      yield text;
      text = "";
    }
    text += close;
  }
  return text + format.close;
}

async function* continued(first: string, rest: AsyncGenerator<string, string>): AsyncGenerator<string> {
  try {
    yield first;
    yield yield* rest;
  } finally {
    await rest.return("");
  }
}

function isSequence(value: unknown): value is AsyncIterable<unknown> | Iterable<unknown> {
  if (typeof value !== "object" || value === null) return false;
  return Symbol.asyncIterator in value || (Symbol.iterator in value && "next" in value);
}
