import { Readable } from "node:stream";
import type { Context } from "koa";
import { breakOff, hasClosed } from "../base/connection.ts";
import { report } from "../base/report.ts";
import { markStreamed } from "./too-late.ts";

/** A response body that is written piece by piece. Each piece leaves at once, also through compression. */
export class BodyStream extends Readable {
  readonly #ctx: Context;
  #waiting: (() => void)[] = [];

  /** Makes itself the body of the response. */
  constructor(ctx: Context) {
    super();
    this.#ctx = ctx;
    ctx.body = this;
    markStreamed(ctx.res);
    // nginx would otherwise collect the pieces.
    ctx.set("X-Accel-Buffering", "no");
    // No event is still to come that would tell of it.
    if (hasClosed(ctx.res)) this.destroy();
  }

  send(piece: string | Uint8Array): void {
    if (piece.length > 0 && !this.destroyed) this.push(piece);
  }

  /** Resolves when the reader has caught up, or has gone. Then `destroyed` tells which. */
  drained(): Promise<void> {
    if (this.destroyed || this.readableLength < this.readableHighWaterMark) return Promise.resolve();
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  finish(): void {
    if (!this.destroyed) this.push(null);
  }

  /** It is too late for a status. Closing the connection is how the client learns that this is not all. */
  fail(error: unknown): void {
    if (this.destroyed) return;
    report(this.#ctx, error);
    breakOff(this.#ctx.res);
  }

  override _read(): void {
    this.#release();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#release();
    done(error);
  }

  /** Compression middleware pipes the body into zlib, which holds its output back until it is flushed. */
  override pipe<T extends NodeJS.WritableStream>(destination: T, options?: { end?: boolean }): T {
    super.pipe(destination, options);
    const { flush } = destination as { flush?: (kind?: number) => void };
    if (flush) this.on("data", () => flush.call(destination));
    return destination;
  }

  #release(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}

/** Sends each piece as the reader is ready for it, and stops the source when the reader leaves. */
export async function sendPieces(
  body: BodyStream,
  pieces: AsyncIterable<string | Uint8Array>,
): Promise<void> {
  try {
    for await (const piece of pieces) {
      body.send(piece);
      await body.drained();
      if (body.destroyed) return;
    }
    body.finish();
  } catch (error) {
    body.fail(error);
  }
}
