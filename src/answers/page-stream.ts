import { randomUUID } from "node:crypto";
import type { Context } from "koa";
import type { MaybeAsync } from "../base/maybe-async.ts";
import type { Filter, Output, Sink } from "../marko/sink.ts";
import type { Checkpoint, OpenPage } from "../render/rendering.ts";
import { BodyStream } from "./body-stream.ts";

const CLOSING_TAGS = "</body></html>";

/**
 * Carries one render to the client. A render that ends before anything had to be sent leaves as one buffer
 * with a length. Until the first piece is handed to Koa, a failure is thrown and can become an error page.
 */
export class PageStream implements Sink, OpenPage {
  readonly withoutScripts: (() => string) | undefined;
  readonly #ctx: Context;
  readonly #filter: Filter | undefined;
  /** The output until the kind of body is decided. */
  #first = "";
  #closingTags = "";
  #body: BodyStream | undefined;
  #failure: { error: unknown } | undefined;
  /** The render itself, and each part that will be appended. */
  #unfinished = 1;
  #wake: (() => void) | undefined;
  #checkpoints: Map<string, (reached: Promise<boolean>) => void> | undefined;
  #decided: PromiseWithResolvers<void> | undefined;

  constructor(ctx: Context, filter?: Filter, withoutScripts?: () => string) {
    this.withoutScripts = withoutScripts;
    this.#ctx = ctx;
    this.#filter = filter;
  }

  /** Sets the response's body, and gives the markup that it starts with. */
  send(output: Output): MaybeAsync<string> {
    output.pipe(this);
    if (this.#first !== "" || this.#failure || this.#unfinished === 0) return this.#decide();
    return new Promise<void>((resolve) => (this.#wake = resolve)).then(() => this.#decide());
  }

  checkpoint(): Checkpoint {
    const mark = `<!--${randomUUID()}-->`;
    const reached = new Promise<boolean>((resolve) => (this.#checkpoints ??= new Map()).set(mark, resolve));
    return { mark, reached };
  }

  append(html: Promise<string>): string {
    const { mark, reached } = this.checkpoint();
    this.#unfinished++;
    void Promise.all([html, reached]).then(([ready]) => {
      this.#pass(ready);
      this.#finishOne();
    });
    return mark;
  }

  write(piece: string): void {
    let html = piece;
    for (const mark of this.#checkpoints?.keys() ?? []) {
      if (!html.includes(mark)) continue;
      html = html.replace(mark, "");
      this.#reach(mark);
    }
    // After the marks, since a filter may hold markup back, and a list waits for its mark.
    if (this.#filter) html = this.#filter.take(html);
    if ((this.#filter || this.#unfinished > 1) && html.endsWith(CLOSING_TAGS)) {
      this.#closingTags = CLOSING_TAGS;
      html = html.slice(0, -CLOSING_TAGS.length);
    }
    this.#pass(html);
  }

  end(): void {
    // A mark that is still missing stood in a part that `<try>` replaced.
    for (const mark of this.#checkpoints?.keys() ?? []) this.#reach(mark);
    this.#finishOne();
  }

  emit(_event: "error", error: unknown): true {
    this.#failure = { error };
    this.#body?.fail(error);
    for (const resolve of this.#checkpoints?.values() ?? []) resolve(Promise.resolve(false));
    this.#wake?.();
    return true;
  }

  #decide(): string {
    this.#decided?.resolve();
    if (this.#failure) throw this.#failure.error;
    const first = this.#first;
    this.#first = "";
    // As a string it would be gone through three times: for its length, to join it to the headers, and to encode it.
    if (this.#unfinished === 0) this.#ctx.body = Buffer.from(first);
    else (this.#body = new BodyStream(this.#ctx)).send(first);
    return first;
  }

  #pass(html: string): void {
    if (this.#body) return this.#body.send(html);
    this.#first += html;
    this.#wake?.();
  }

  #finishOne(): void {
    if (--this.#unfinished > 0) return;
    this.#pass((this.#filter?.end() ?? "") + this.#closingTags);
    this.#body?.finish();
  }

  #reach(mark: string): void {
    this.#checkpoints!.get(mark)!(this.#read());
    this.#checkpoints!.delete(mark);
  }

  async #read(): Promise<boolean> {
    // The piece that held the mark has not been passed on yet. Waiting, even for nothing, lets it into the body
    // first; otherwise `drained` would find the body empty, and the next batch would be read too early.
    await (this.#body ? undefined : (this.#decided ??= Promise.withResolvers()).promise);
    await this.#body?.drained();
    return this.#body?.destroyed === false;
  }
}
