import type { Visit } from "../app/visit.ts";
import { WaymarkError } from "../errors.ts";
import { addressed } from "../fragments/answer.ts";
import type { Dialect } from "../fragments/dialect.ts";
import type { AnyFragment } from "../fragments/fragment.ts";
import { htmx } from "../fragments/htmx.ts";
import { Slots } from "../fragments/slots.ts";
import { gateOf } from "../guards/gate.ts";
import type { Check } from "../guards/rule.ts";
import { openEventStream, toEvent } from "../streaming/event-stream.ts";
import type { Outlet } from "../streaming/outlet.ts";

/** Tells a client not to connect again. An event without data would not be dispatched. */
const END = "event: waymark-end\ndata:\n\n";
/** A reader is dropped when it has left its output untaken for this many heartbeats. */
const MAX_STALLED_BEATS = 2;

/** One viewer's open event stream. It lasts as long as the route's guards agree and the reader keeps up. */
export class Channel {
  readonly #visit: Visit;
  readonly #checks: readonly Check[];
  readonly #dialect: Dialect;
  readonly #outlet: Outlet;
  #isOpen = true;
  #stalledBeats = 0;

  /**
   * Makes itself the response. `onBeat` is called at each heartbeat.
   * @throws WaymarkError if the guards could never notice a change.
   */
  constructor(visit: Visit, onBeat: () => void) {
    const { ctx, site } = visit;
    this.#visit = visit;
    this.#checks = [...gateOf(ctx).passed];
    if (this.#checks.length > 0 && !site.options.reloadState) throw missingReload(visit);

    this.#dialect = visit.client.dialect ?? htmx;
    const { heartbeat = 15_000 } = site.options;
    visit.secure();
    ctx.set("Waymark-Heartbeat", `${heartbeat}`);
    // Otherwise the idle connection of an ended stream would hold up `server.close()`.
    ctx.res.shouldKeepAlive = false;
    this.#outlet = openEventStream(ctx);
    this.#outlet.send(":\n\n");

    const timer = setInterval(() => {
      this.#stalledBeats = this.isStalled ? this.#stalledBeats + 1 : 0;
      if (this.#stalledBeats > MAX_STALLED_BEATS) this.drop();
      else onBeat();
    }, heartbeat);
    visit.onClose(() => {
      this.#isOpen = false;
      clearInterval(timer);
    });
  }

  get isOpen(): boolean {
    return this.#isOpen;
  }

  /** Whether the socket's buffers are full. */
  get isStalled(): boolean {
    return this.#visit.ctx.res.writableNeedDrain;
  }

  /**
   * Waits for the reader, loads the viewer's state afresh and asks the guards again. A refusal ends the stream.
   * Gives whether more may be sent, and rejects if that could not be found out.
   */
  async admit(): Promise<boolean> {
    const visit = this.#visit;
    const { ctx } = visit;
    await this.#drained();
    if (!this.#isOpen) return false;
    await visit.site.options.reloadState?.(ctx);
    visit.recheck();
    const verdict = await gateOf(ctx).decideAll(this.#checks);
    if (verdict.allowed) return this.#isOpen;
    if (verdict.error) throw verdict.error;
    this.end();
    return false;
  }

  /** One event for all the fragments, so that a client has either all of them or none. */
  async render(fragments: readonly AnyFragment[]): Promise<string> {
    if (fragments.length === 0) return "\n";
    const markup = await new Slots(this.#visit, fragments, {}).markupOf(fragments);
    return toEvent(markup.map((html, i) => addressed(this.#dialect, fragments[i]!, html)).join(""));
  }

  send(text: string): void {
    if (this.#isOpen) this.#outlet.send(text);
  }

  /** Ends the stream for good. */
  end(): void {
    this.send(END);
    this.#finish();
  }

  /** Ends the stream in such a way that the client connects again. */
  interrupt(): void {
    if (this.isStalled) this.drop();
    else this.#finish();
  }

  /** Reports an error, unless it only comes of the stream having closed, and lets the client try again. */
  fail(error: unknown): void {
    if (this.#isOpen) this.#visit.report(error);
    this.interrupt();
  }

  drop(): void {
    this.#isOpen = false;
    this.#visit.ctx.res.destroy();
  }

  #finish(): void {
    if (this.#isOpen) this.#outlet.finish();
    this.#isOpen = false;
  }

  async #drained(): Promise<void> {
    await this.#outlet.drained();
    if (!this.isStalled) this.#stalledBeats = 0;
  }
}

function missingReload({ ctx }: Visit): WaymarkError {
  return new WaymarkError(
    "invalid-option",
    `${ctx.method} ${ctx.path} is guarded and opens a stream, so waymark() needs the option "reloadState". ` +
      `It brings ctx.state up to date; without it, a user who signs out would keep getting updates. ` +
      `If the guards do not read ctx.state, pass () => {}.`,
  );
}
