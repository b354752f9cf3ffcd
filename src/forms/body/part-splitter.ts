import { getDefaultHighWaterMark, type Readable } from "node:stream";
import { Dicer } from "@fastify/busboy";
import type { RawHeaders } from "./part-headers.ts";

/** The start of a part, with its headers unless it is broken, or some of the bytes of the part that started last. */
export type Piece = { headers: RawHeaders | undefined } | Buffer;

interface Part {
  readonly stream: Readable;
  headers?: RawHeaders;
  isAnnounced?: boolean;
}

/** Cuts a multipart body at its boundaries, one chunk at a time. Busboy itself would hide the parts' headers. */
export class PartSplitter {
  readonly #dicer: Dicer;
  readonly #parts: Part[] = [];
  readonly #isWhole: Promise<boolean>;

  constructor(boundary: string) {
    this.#dicer = new Dicer({ boundary });
    this.#dicer.on("part", (stream) => {
      const part: Part = { stream };
      this.#parts.push(part);
      stream.on("header", (headers) => (part.headers = headers as RawHeaders));
      // The parser reports the same error, that the body ended early.
      stream.on("error", () => {});
    });
    this.#isWhole = new Promise((resolve) => {
      this.#dicer.on("finish", () => resolve(true)).on("error", () => resolve(false));
    });
  }

  *split(chunk: Buffer): Generator<Piece> {
    // With less than a stream's buffer at a time, the parser never waits, and has done its work when `write` returns.
    const step = getDefaultHighWaterMark(false) / 2;
    for (let at = 0; at < chunk.length; at += step) {
      this.#dicer.write(chunk.subarray(at, at + step));
      yield* this.#takePieces();
    }
  }

  /** Whether the body had its closing boundary. */
  end(): Promise<boolean> {
    this.#dicer.end();
    return this.#isWhole;
  }

  *#takePieces(): Generator<Piece> {
    const last = this.#parts.at(-1);
    for (const part of this.#parts.splice(0, Infinity, ...(last ? [last] : []))) {
      if (!part.isAnnounced && (part.headers || part !== last)) {
        part.isAnnounced = true;
        yield { headers: part.headers };
      }
      for (let bytes; (bytes = part.stream.read() as Buffer | null);) yield bytes;
    }
  }
}
