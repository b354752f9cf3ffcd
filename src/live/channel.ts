import type { BodyStream } from "../answers/body-stream.ts";
import { openEventStream, toEvent } from "../answers/event-stream.ts";
import { setPolicy } from "../answers/policy.ts";
import { breakOff, isBackedUp } from "../base/connection.ts";
import { WaymarkError } from "../base/errors.ts";
import type { MaybeAsync } from "../base/maybe-async.ts";
import { CHANNELS, traced } from "../base/tracing.ts";
import type { Dialect } from "../clients/dialect.ts";
import { htmx } from "../clients/htmx.ts";
import { gateOf } from "../guards/gate.ts";
import type { Check } from "../guards/rule.ts";
import { type AnyFragment, checkFragments, withNested } from "../render/fragment.ts";
import { Slots } from "../render/slots.ts";
import { renderAddressed } from "../render/updates.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { matchedPath } from "../routes/koa-router/serve.ts";
import { AccessWatch } from "./access-watch.ts";
import { liveOf } from "./request.ts";

/** Tells a client not to connect again. An event without data would not be dispatched. */
const END = "event: waymark-end\ndata:\n\n";
/** A reader is dropped when it has left its output untaken for this many heartbeats. */
const MAX_STALLED_BEATS = 2;

/** One viewer's open event stream. It lasts as long as the route's guards agree and the reader keeps up. */
export class Channel {
  readonly #request: WaymarkRequest;
  readonly #checks: readonly Check[];
  readonly #dialect: Dialect;
  readonly #body: BodyStream;
  readonly #page: Slots | undefined;
  readonly #route: string;
  #access: AccessWatch | undefined;
  #isOpen = true;
  #stalledBeats = 0;

  /**
   * Makes itself the response. `onBeat` is called at each heartbeat. `page` has the fragments of a page that the
   * stream follows, and `refusals` are those in the client's position.
   * @throws WaymarkError if the guards could never notice a change.
   */
  constructor(request: WaymarkRequest, onBeat: () => void, page?: Slots, refusals?: string) {
    const { ctx } = request;
    const { reloadState, heartbeat = 15_000 } = liveOf(request).settings;
    this.#request = request;
    this.#checks = [...gateOf(ctx).passed];
    if (this.#checks.length > 0 && !reloadState) throw missingReload(request);
    this.#route = ctx.routerName ?? `${matchedPath(ctx) ?? ""}`;
    this.#page = page;
    if (refusals !== undefined) this.#access = new AccessWatch(refusals);
    this.watch(page?.all ?? []);

    this.#dialect = request.client.dialect ?? htmx;
    setPolicy(request);
    ctx.set("Waymark-Heartbeat", `${heartbeat}`);
    // Otherwise the idle connection of an ended stream would hold up `server.close()`.
    ctx.res.shouldKeepAlive = false;
    this.#body = openEventStream(ctx);
    this.#body.send(":\n\n");

    const timer = setInterval(() => {
      this.#stalledBeats = this.isStalled ? this.#stalledBeats + 1 : 0;
      if (this.#stalledBeats > MAX_STALLED_BEATS) this.drop();
      else onBeat();
    }, heartbeat);
    request.onClose(() => {
      this.#isOpen = false;
      clearInterval(timer);
    });
  }

  get isOpen(): boolean {
    return this.#isOpen;
  }

  /** For the client's position. Undefined until the stream has met a fragment with a guard. */
  get refusals(): string | undefined {
    return this.#access?.refusals;
  }

  /** Whether the socket's buffers are full. */
  get isStalled(): boolean {
    return isBackedUp(this.#request.ctx.res);
  }

  /**
   * Waits for the reader, loads the viewer's state afresh and asks the guards again. A refusal ends the stream.
   * Gives whether more may be sent, and rejects if that could not be found out.
   */
  async admit(): Promise<boolean> {
    const request = this.#request;
    const { ctx } = request;
    await this.#drained();
    if (!this.#isOpen) return false;
    this.#returnToRoute();
    await liveOf(request).settings.reloadState?.(ctx);
    request.recheck();
    const verdict = await gateOf(ctx).decideAll(this.#checks);
    if (verdict.allowed) return this.#isOpen;
    if (verdict.error) throw verdict.error;
    this.end();
    return false;
  }

  /**
   * One event for all the fragments, so that a client has either all of them or none.
   * `since` is when the newest change that they have to show arrived.
   */
  async render(sent: readonly AnyFragment[], since = liveOf(this.#request).loads.now()): Promise<string> {
    const request = this.#request;
    const fragments = await this.#withAccessChanges(sent);
    if (fragments.length === 0) return "\n";
    // The page's other fragments are there for slots that stand inside these.
    const known = liveOf(request).loads.sharing(
      request.site,
      [...fragments, ...(this.#page?.all ?? [])],
      since,
    );
    const slots = new Slots(request, known, this.#page?.shared ?? {});
    const html = await renderAddressed(slots, this.#dialect, known.slice(0, fragments.length));
    return html === "" ? "\n" : toEvent(html);
  }

  /** From here on, the slots of these fragments follow their guards. */
  watch(fragments: readonly AnyFragment[]): void {
    for (const fragment of fragments) {
      if (!fragment.guard) continue;
      if (!liveOf(this.#request).settings.reloadState) throw missingReload(this.#request);
      (this.#access ??= new AccessWatch()).watch(fragment);
    }
  }

  /** Runs all the work for one event, from the guards to the sending, and publishes it. */
  trace(work: () => Promise<void>): MaybeAsync<void> {
    const { live } = CHANNELS;
    return live.hasSubscribers ? traced(live, { ctx: this.#request.ctx, name: this.#route }, work) : work();
  }

  send(text: string): void {
    if (this.#isOpen) this.#body.send(text);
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
    if (this.#isOpen) this.#request.report(error);
    this.interrupt();
  }

  drop(): void {
    this.#isOpen = false;
    breakOff(this.#request.ctx.res);
  }

  /** Routing has ended and has changed `ctx` back, but loaders have to read what the guards judge, as on their page. */
  #returnToRoute(): void {
    const { ctx, answering } = this.#request;
    ctx.params = answering.params;
    if (this.#page) ctx.url = answering.path + answering.search;
  }

  /** Adds the fragments that the viewer has just lost or gained. */
  async #withAccessChanges(fragments: readonly AnyFragment[]): Promise<readonly AnyFragment[]> {
    checkFragments(fragments);
    this.watch(withNested(fragments));
    const changed = (await this.#access?.changed(this.#request)) ?? [];
    const others = changed.filter((each) => !fragments.includes(each));
    // A fixed model, such as a row's, is as old as when it was sent. A loader gives the newest, so it goes last.
    return [...others.filter((each) => !hasLoader(each)), ...fragments, ...others.filter(hasLoader)];
  }

  #finish(): void {
    if (this.#isOpen) this.#body.finish();
    this.#isOpen = false;
  }

  async #drained(): Promise<void> {
    await this.#body.drained();
    if (!this.isStalled) this.#stalledBeats = 0;
  }
}

function hasLoader({ model }: AnyFragment): boolean {
  return typeof model === "function";
}

function missingReload({ ctx }: WaymarkRequest): WaymarkError {
  return new WaymarkError(
    "invalid-option",
    `${ctx.method} ${ctx.path} is guarded and opens a stream, so waymark() needs the option "reloadState". ` +
      `It brings ctx.state up to date; without it, a user who signs out would keep getting updates. ` +
      `If there is nothing to ask, as for a session that lives in its cookie alone, pass () => {}.`,
  );
}
