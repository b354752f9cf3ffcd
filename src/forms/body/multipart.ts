import { quote } from "../../base/error-wording.ts";
import { Fault } from "../texts.ts";
import type { Body, Field } from "./body.ts";
import { Bytes } from "./bytes.ts";
import { decoderFor } from "./charset.ts";
import { type Incoming, MOST_DISCARDED } from "./incoming.ts";
import { type PartHeaders, type RawHeaders, readPartHeaders, toMimeType } from "./part-headers.ts";
import { PartSplitter } from "./part-splitter.ts";
import { diskStore, memoryStore } from "./stores.ts";
import { tempPath } from "./temp-files.ts";
import { Upload } from "./upload.ts";

interface Part extends PartHeaders {
  readonly name: string;
  readonly content: Bytes | Upload;
}

const BROKEN = "The multipart body is broken.";

/** Reads text and files as they arrive. A file that does not fit is left out, and the fields after it are still read. */
export async function readMultipart(incoming: Incoming): Promise<Body> {
  const parts = new Parts(incoming);
  try {
    return await read(incoming, parts);
  } catch (error) {
    await Promise.allSettled(parts.uploads.map((upload) => upload.drop()));
    throw error;
  }
}

async function read(incoming: Incoming, parts: Parts): Promise<Body> {
  const { ctx, rules } = incoming;
  const boundary = toMimeType(ctx.get("Content-Type"))?.params.get("boundary");
  let splitter: PartSplitter | undefined;
  for await (const chunk of incoming.chunks()) {
    // The parser takes 256 bytes at most, and the standard allows 70.
    if (!boundary || boundary.length > 200) return ctx.throw(400, BROKEN);
    splitter ??= new PartSplitter(boundary);
    for (const piece of splitter.split(chunk))
      await ("headers" in piece ? parts.start(piece.headers) : parts.write(piece));
    await parts.keepWithinLimits();
    const length = ctx.request.length || incoming.received;
    if (incoming.dropped > 0 && length > rules.bytes + MOST_DISCARDED) return parts.cutOff();
  }
  if (splitter && !(await splitter.end())) ctx.throw(400, BROKEN);
  return parts.toBody();
}

class Parts {
  readonly uploads: Upload[] = [];
  readonly #incoming: Incoming;
  readonly #all: Part[] = [];
  /** Undefined in a part that has no name, and so is no field. */
  #current: Bytes | Upload | undefined;

  constructor(incoming: Incoming) {
    this.#incoming = incoming;
  }

  async start(raw: RawHeaders = {}): Promise<void> {
    const { ctx, request, rules } = this.#incoming;
    await this.#closeCurrent();
    const headers = readPartHeaders(raw);
    const { name, fileName, transferEncoding } = headers;
    this.#incoming.count(name);
    if (name === undefined) return;
    if (transferEncoding === "base64" || transferEncoding === "quoted-printable")
      ctx.throw(415, `Send the field ${quote(name)} as it is, and not as ${transferEncoding}.`);
    if (fileName === undefined) {
      this.#current = new Bytes();
    } else {
      const store = rules.tempFolder
        ? await diskStore(await tempPath(request, rules.tempFolder))
        : memoryStore();
      this.#current = new Upload(headers, store);
      this.uploads.push(this.#current);
    }
    this.#all.push({ ...headers, name, content: this.#current });
  }

  async write(bytes: Buffer): Promise<void> {
    const content = this.#current;
    if (!(content instanceof Upload)) return content?.add(bytes);
    await content.write(bytes);
    if (content.size > this.#incoming.rules.fileBytes) await content.drop();
  }

  /** Drops the largest files until the rest fits. Throws if no file is to blame. */
  async keepWithinLimits(): Promise<void> {
    const incoming = this.#incoming;
    const { received, rules } = incoming;
    incoming.checkBytes(received - sizeOf(this.uploads), rules.textBytes);
    if (!rules.hasFile) incoming.checkBytes(received, rules.bytes);
    incoming.dropped = sizeOf(this.uploads.filter((upload) => upload.isDropped));
    while (received - incoming.dropped > rules.bytes) {
      const largest = this.uploads
        .filter((each) => !each.isDropped)
        .reduce((a, b) => (b.size > a.size ? b : a));
      await largest.drop();
      incoming.dropped += largest.size;
    }
  }

  /** What has arrived, without the part that is under way. */
  async cutOff(): Promise<Body> {
    if (this.#current instanceof Upload) await this.#current.drop();
    else if (this.#current) this.#all.pop();
    const { fields, faults = [] } = await this.toBody();
    return { fields, faults: [...faults, ["", new Fault("cutOff")]] };
  }

  async toBody(): Promise<Body> {
    await this.#closeCurrent();
    const { ctx, rules } = this.#incoming;
    const values = this.#all.map(({ content }) =>
      content instanceof Upload ? content.result(rules) : content.take(),
    );
    // A browser fills a field of this name with the charset of all the others.
    const named = values[this.#all.findIndex(({ name }) => name === "_charset_")];
    const formCharset = ctx.request.charset || (Buffer.isBuffer(named) ? named.toString() : undefined);
    const fields: Field[] = [];
    const faults: [string, Fault][] = [];
    for (const [i, { name, charset = formCharset }] of this.#all.entries()) {
      const value = values[i];
      if (value instanceof Fault) faults.push([name, value]);
      else fields.push([name, Buffer.isBuffer(value) ? decoderFor(ctx, charset)(value) : value]);
    }
    return { fields, faults };
  }

  async #closeCurrent(): Promise<void> {
    if (this.#current instanceof Upload) await this.#current.close();
    this.#current = undefined;
  }
}

function sizeOf(uploads: readonly Upload[]): number {
  return uploads.reduce((sum, { size }) => sum + size, 0);
}
