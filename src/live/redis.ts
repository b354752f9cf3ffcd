import { setTimeout } from "node:timers/promises";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { toError } from "../base/report.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { type Bus, type BusOptions, encodeChange, FEED, readHistory } from "./bus.ts";
import { Feed } from "./feed.ts";
import { isUsableUrl, RedisLog } from "./redis-log.ts";

const RECONNECT_DELAY = 500;

export interface RedisBusOptions extends BusOptions {
  /** Such as "redis://127.0.0.1:6379". */
  url: string;
  /** The Redis stream that holds the changes. By default "waymark:changes". */
  key?: string;
  /** Called once for each outage. By default it writes to the console. */
  onError?: (error: Error) => void;
}

/**
 * A bus for several processes, on one Redis stream. It connects in the background, and again after each outage.
 *
 * ```ts
 * const bus = redisBus({ url: "redis://127.0.0.1:6379" });
 * ```
 * @throws WaymarkError for an option that cannot be right.
 */
export function redisBus(options: RedisBusOptions): Bus {
  checkOptions(options);
  return new RedisBus(options);
}

class RedisBus implements Bus {
  readonly [FEED]: Feed;
  readonly #closing = new AbortController();
  readonly #running: Promise<void>;
  /** Pending only during the first attempt, so that a start loses nothing and an outage delays nothing. */
  #log: Promise<RedisLog | undefined> = Promise.resolve(undefined);
  #lastWrite: Promise<unknown> | undefined;
  /** Whether a change has gone unwritten since the last reset. */
  #hasDropped = false;

  constructor(options: RedisBusOptions) {
    const history = readHistory(options);
    this[FEED] = new Feed(history, () => this.#use((log) => this.#pull(log)));
    this.#running = this.#run(options, history);
  }

  publish(topic: string, change?: unknown): void {
    const json = encodeChange(topic, change);
    const written = this.#use((log) => log.addChange(topic, json));
    this.#lastWrite = written.then((isWritten) => (this.#hasDropped ||= !isWritten));
  }

  async close(running?: Promise<unknown>): Promise<void> {
    this[FEED].close();
    try {
      await running;
    } finally {
      await this.#lastWrite;
      this.#closing.abort();
      await this.#running;
    }
  }

  async #run(options: RedisBusOptions, history: number): Promise<void> {
    const { url, key = "waymark:changes", onError = logOutage } = options;
    const { signal } = this.#closing;
    let isDown = false;
    while (!signal.aborted) {
      const log = new RedisLog({ url, key, history, signal });
      const opening = this.#open(log, isDown);
      if (!isDown) this.#log = opening.catch(() => undefined);
      try {
        await opening;
        isDown = false;
        await this.#follow(log);
      } catch (error) {
        log.close(error);
        this.#log = Promise.resolve(undefined);
        if (!isDown && !signal.aborted) queueMicrotask(() => onError(toError(log.failure)));
        isDown = true;
      }
      await setTimeout(RECONNECT_DELAY, undefined, { signal }).catch(() => {});
    }
  }

  /** Nobody knows what was lost in an outage, here or in a process that has ended since. A reset covers it all. */
  async #open(log: RedisLog, wasDown: boolean): Promise<RedisLog> {
    await log.connect();
    // A position needs an entry to name, so an empty stream gets a reset too.
    if (wasDown || (await log.isEmpty())) await this.#reset(log);
    this[FEED].replace(await log.readAll());
    this.#log = Promise.resolve(log);
    if (this.#hasDropped) await this.#reset(log);
    return log;
  }

  #reset(log: RedisLog): Promise<void> {
    this.#hasDropped = false;
    return log.addReset();
  }

  async #follow(log: RedisLog): Promise<never> {
    for (;;) {
      await log.waitBeyond(this[FEED].position!);
      await this.#pull(log);
    }
  }

  async #pull(log: RedisLog): Promise<void> {
    const feed = this[FEED];
    const entries = await log.readFrom(feed.position!);
    // Another pull may have moved the position meanwhile, even past all of these.
    const known = entries.findIndex(({ id }) => id === feed.position);
    if (known !== -1) for (const entry of entries.slice(known + 1)) feed.add(entry);
  }

  /** Gives whether the work was done. Any failure counts as an outage, and so ends in a reset. */
  async #use(work: (log: RedisLog) => Promise<void>): Promise<boolean> {
    const log = await this.#log;
    if (!log) return false;
    try {
      await work(log);
      return true;
    } catch (error) {
      log.close(error);
      return false;
    }
  }
}

function checkOptions(options: RedisBusOptions): void {
  // The URL is not quoted, since it may hold a password.
  if (!/^rediss?:$/.test(URL.parse(options?.url)?.protocol ?? "")) {
    throw new WaymarkError(
      "invalid-option",
      `redisBus() needs a URL that starts with redis:// or rediss://: redisBus({ url: "redis://127.0.0.1:6379" }).`,
    );
  }
  refuseUnknownOptions("redisBus()", options, ["url", "key", "history", "onError"]);
  if (!isUsableUrl(options.url)) {
    throw new WaymarkError(
      "invalid-option",
      "redisBus() cannot read its URL. The path may only be a database's number, and a % in the password is %25.",
    );
  }
  if (options.key !== undefined && (typeof options.key !== "string" || options.key === "")) {
    throw new WaymarkError(
      "invalid-option",
      `The option "key" is ${quote(options.key)}, but must be the name of a Redis key.`,
    );
  }
}

function logOutage(error: Error): void {
  console.error("Live updates are paused until Redis answers again.", error);
}
