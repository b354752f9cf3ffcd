import { sendHeadersOnly } from "../answers/markup.ts";
import { WaymarkError } from "../base/errors.ts";
import type { MaybeAsync } from "../base/maybe-async.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { EVENT_STREAM } from "../clients/client.ts";
import { adds, type AnyFragment, checkFragments, type Fragments, withNested } from "../render/fragment.ts";
import type { Slots } from "../render/slots.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { checkTopic, FEED } from "./bus.ts";
import { Channel } from "./channel.ts";
import type { Entry, Feed, Subscriber } from "./feed.ts";
import { merge } from "./merge.ts";
import { readPosition, writePosition } from "./position.ts";
import { answerUnavailable, liveOf } from "./request.ts";
import type { SharedLoads } from "./shared-loads.ts";

/** Milliseconds between two events of a stream. What is published meanwhile is merged. */
const PAUSE = 50;
/** More changes than this are not worth going through: the current state is sent instead. */
const MAX_WAITING = 1000;

export interface LiveOptions<Change = unknown> {
  topic: string | readonly string[];
  /** All that the stream keeps up to date, as it is now. For a page that has missed changes which are gone. */
  current: () => MaybeAsync<Fragments>;
  /** What one change means for this viewer's page. Without this, every change sends `current`. */
  fragments?: (change: Change, topic: string) => MaybeAsync<Fragments>;
}

/** Answers with a stream that follows some topics, from where the client says that it is. */
export async function sendLive(
  request: WaymarkRequest,
  options: LiveOptions<never>,
  page?: Slots,
): Promise<void> {
  refuseUnknownOptions("ctx.live()", options, ["topic", "current", "fragments"]);
  const topics = [options?.topic].flat();
  topics.forEach(checkTopic);
  if (typeof options.current !== "function") {
    throw new WaymarkError(
      "invalid-option",
      `ctx.live() needs "current", a function that gives the fragments for a page that has missed changes.`,
    );
  }
  if (request.method === "HEAD") return sendHeadersOnly(request, EVENT_STREAM);
  const feed = liveOf(request).bus[FEED];
  if (!(await feed.isReady())) return answerUnavailable(request.ctx);

  const { id, isLoose, refusals } = readPosition(request.ctx.get("Last-Event-ID"));
  const subscription = new Subscription(request, feed, options, page, refusals);
  request.onClose(feed.subscribe(topics, subscription));
  subscription.start(feed.since(id, topics), isLoose);
}

/** Turns a feed's entries into one viewer's events: one at a time, so that none overtakes another. */
class Subscription implements Subscriber {
  readonly #channel: Channel;
  readonly #feed: Feed;
  readonly #loads: SharedLoads;
  readonly #options: LiveOptions<never>;
  /** Undefined when only the current state will do. */
  #waiting: Entry[] | undefined = [];
  /** Whether the page may already show some of the waiting changes. */
  #isLoose = false;
  /** When the newest of the waiting changes arrived, by the clock of the shared loads. */
  #changedAt: number | undefined;
  /** Whether the channel has been given all the fragments that the stream keeps up to date. */
  #watchesAll: boolean;
  #isBusy = false;
  #isDue = false;
  #sentAt = -Infinity;

  constructor(
    request: WaymarkRequest,
    feed: Feed,
    options: LiveOptions<never>,
    page: Slots | undefined,
    refusals: string | undefined,
  ) {
    this.#channel = new Channel(request, () => this.#wake(), page, refusals);
    this.#watchesAll = page !== undefined;
    this.#loads = liveOf(request).loads;
    this.#feed = feed;
    this.#options = options;
  }

  start(missed: Entry[] | undefined, isLoose: boolean): void {
    if (missed?.length === 0) {
      // With no change to make up for, the viewer may still have lost or gained access to a fragment.
      if (this.#channel.refusals !== undefined) return this.#wake();
      return this.#channel.send(`id: ${this.#feed.position}\n\n`);
    }
    this.#isLoose = isLoose;
    for (const entry of missed ?? [{ id: "" }]) this.take(entry);
  }

  take(entry: Entry): void {
    this.#changedAt = this.#loads.now();
    if (entry.topic === undefined) this.#waiting = undefined;
    else if (this.#waiting && this.#waiting.push(entry) > MAX_WAITING) {
      this.#waiting = undefined;
      if (this.#channel.isStalled) this.#channel.drop();
    }
    this.#wake();
  }

  end(): void {
    this.#channel.interrupt();
  }

  #wake(): void {
    this.#isDue = true;
    if (this.#isBusy || !this.#channel.isOpen) return;
    this.#isBusy = true;
    setTimeout(() => void this.#run(), Math.max(0, Math.ceil(this.#sentAt + PAUSE - performance.now())));
  }

  async #run(): Promise<void> {
    this.#isDue = false;
    // Taken before the guards are asked, so that no change is sent on a verdict that is older than it.
    const entries = this.#waiting;
    const id = this.#feed.position!;
    const since = this.#changedAt;
    this.#waiting = [];
    this.#changedAt = undefined;
    const send = async (): Promise<void> => {
      if (await this.#channel.admit()) await this.#send(entries, id, since);
    };
    try {
      await (entries?.length === 0 ? send() : this.#channel.trace(send));
    } catch (error) {
      this.#channel.fail(error);
    }
    this.#sentAt = performance.now();
    this.#isBusy = false;
    if (this.#isDue) this.#wake();
  }

  /** With no entries this is a heartbeat, whose id keeps a quiet stream's position from growing too old. */
  async #send(entries: Entry[] | undefined, id: string, since: number | undefined): Promise<void> {
    const channel = this.#channel;
    const { refusals } = channel;
    try {
      const changed = entries && (await this.#fragmentsFor(entries));
      const isWhole = !changed || (this.#isLoose && changed.some(adds));
      if (isWhole) this.#watchesAll = true;
      else if (!this.#watchesAll) await this.#watchAllIfGuarded(changed);
      const event = await channel.render(isWhole ? await this.#current() : changed, since);
      // What was published while the current state was loading may be in it, or not.
      this.#isLoose = isWhole && this.#waiting?.length !== 0;
      channel.send(
        `id: ${writePosition({ id, isLoose: this.#isLoose, refusals: channel.refusals })}\n${event}`,
      );
    } catch (error) {
      // A change that cannot be rendered would otherwise come back at every reconnection.
      channel.send(`id: ${writePosition({ id: "lost", isLoose: false, refusals })}\n\n`);
      throw error;
    }
  }

  /** A stream that only sends rows would otherwise never learn of the list that it has to empty. */
  async #watchAllIfGuarded(changed: readonly AnyFragment[]): Promise<void> {
    if (this.#channel.refusals === undefined && !withNested(changed).some(({ guard }) => guard)) return;
    const current = await this.#current();
    checkFragments(current);
    this.#channel.watch(withNested(current));
    this.#watchesAll = true;
  }

  async #current(): Promise<AnyFragment[]> {
    return [await this.#options.current()].flat();
  }

  async #fragmentsFor(entries: readonly Entry[]): Promise<AnyFragment[] | undefined> {
    const { fragments } = this.#options;
    if (!fragments) return entries.length === 0 ? [] : undefined;
    const lists = entries.map(async ({ change, topic }) => fragments(change as never, topic!));
    return merge((await Promise.all(lists)).flat());
  }
}
