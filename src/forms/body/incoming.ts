import type { Context } from "koa";
import type { WaymarkRequest } from "../../request/request.ts";
import { say } from "../texts.ts";
import { type BodyRules, LONGEST_NAME, MIB } from "./limits.ts";

/** How much of a body is let run out unread, since a browser hears no answer until it has sent all. */
export const MOST_DISCARDED = 64 * MIB;

/** Hidden fields of Waymark's own, such as a number's locale, do not count as fields, but as parts. */
const MARK = /^waymark-[a-z-]+:/;
const PARTS_FOR_A_FIELD = 4;

/** A body as it arrives, held to a form's limits. Each check throws an HTTP error, which ends the reading. */
export class Incoming {
  readonly request: WaymarkRequest;
  readonly ctx: Context;
  readonly rules: BodyRules;
  /** The bytes so far. */
  received = 0;
  /** Those of them that belong to files which were left out. */
  dropped = 0;
  #fields = 0;
  #parts = 0;

  constructor(request: WaymarkRequest, rules: BodyRules) {
    this.request = request;
    this.ctx = request.ctx;
    this.rules = rules;
  }

  async *chunks(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of this.ctx.req.iterator({ destroyOnReturn: false })) {
        this.received += (chunk as Buffer).length;
        yield chunk as Buffer;
      }
    } catch {
      this.#endedEarly();
    }
    // Under HTTP/2 a request that the client has cancelled ends like a whole one.
    if (this.ctx.req.aborted) this.#endedEarly();
  }

  /** The chunks of a body that has no files. */
  async *textChunks(): AsyncGenerator<Buffer> {
    for await (const chunk of this.chunks()) {
      this.checkBytes(this.received, this.rules.textBytes);
      yield chunk;
    }
  }

  checkBytes(count: number, max: number): void {
    if (count > max) this.ctx.throw(413, say(this.request, "tooLarge", { max }));
  }

  /** Counts a part of the body, which is a field if it has a name. */
  count(name?: string): void {
    const { fields } = this.rules;
    if (name !== undefined && !MARK.test(name)) this.#fields++;
    if (this.#fields > fields || ++this.#parts > fields * PARTS_FOR_A_FIELD)
      this.ctx.throw(413, `This form has more than ${fields} fields.`);
    if (name !== undefined && name.length > LONGEST_NAME)
      this.ctx.throw(400, `A field's name is longer than ${LONGEST_NAME} characters.`);
  }

  /** Lets what has not been read run out. If there is too much of it, the connection ends after the answer. */
  discardRest(): void {
    const { req } = this.ctx;
    if (req.readableEnded) return;
    let left = MOST_DISCARDED;
    const discard = (chunk: Buffer): void => {
      if ((left -= chunk.length) > 0) return;
      req.off("data", discard).pause();
      this.request.onClose(() => req.destroy());
    };
    req.on("data", discard).resume();
  }

  /** Discards the body once the answer is ready. Until then a form with a higher limit may still read it. */
  discardLater(): void {
    this.ctx.res.prependOnceListener("finish", () => {
      if (!this.ctx.req.readableDidRead) this.discardRest();
    });
  }

  #endedEarly(): never {
    return this.ctx.throw(400, "The form did not arrive whole.");
  }
}
