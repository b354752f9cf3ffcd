import { setTimeout } from "node:timers/promises";
import { toError } from "../base/report.ts";
import { type Bus, encodeChange, FEED } from "./bus.ts";
import { Feed } from "./feed.ts";
import { type LogSettings, RedisLog } from "./redis-log.ts";
import { ROLL_CALL, Roster } from "./redis-roster.ts";

/** Milliseconds before the next attempt, by how many connections in a row have opened and soon failed. */
const RECONNECT_DELAYS = [500, 500, 2000, 8000, 30_000];
/** A connection that has lasted for this many milliseconds has not failed soon. */
const STEADY = 10_000;

/**
 * Keeps a feed in step with the Redis stream. Wherever a change may have been lost, it writes a reset, which sends
 * every page of every process the current state. That is costly, so a lasting fault must not do it again and again.
 */
export class RedisBus implements Bus {
  readonly [FEED]: Feed;
  readonly #settings: LogSettings;
  readonly #roster = new Roster();
  readonly #closing = new AbortController();
  readonly #running: Promise<void>;
  /** Pending only during the first attempt, so that a start loses nothing and an outage delays nothing. */
  #log: Promise<RedisLog | undefined> = Promise.resolve(undefined);
  #lastWrite: Promise<unknown> | undefined;
  /** Whether a change has gone unwritten since the last reset. */
  #hasDropped = false;
  /** Whether an outage has been reported, and the stream has not been followed since. */
  #isDown = false;

  constructor(settings: LogSettings, onError: (error: Error) => void) {
    this.#settings = settings;
    this[FEED] = new Feed(settings.history, () => this.#use((log) => this.#pull(log)));
    this.#running = this.#run(onError);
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
      if (!this.#hasDropped) await this.#use((log) => this.#roster.leave(log));
      this.#closing.abort();
      await this.#running;
      if (this.#hasDropped) await this.#tryLastReset();
    }
  }

  async #run(onError: (error: Error) => void): Promise<void> {
    const { signal } = this.#closing;
    let shortLived = 0;
    let needsReset = false;
    for (let isFirst = true; !signal.aborted; isFirst = false) {
      const log = new RedisLog(this.#settings);
      signal.addEventListener("abort", () => log.close(), { signal: log.signal });
      const opening = this.#open(log, needsReset);
      if (isFirst) this.#log = opening.catch(() => undefined);
      let openedAt: number | undefined;
      try {
        await opening;
        openedAt = performance.now();
        await Promise.all([this.#follow(log), this.#roster.watch(log, isFirst)]);
      } catch (error) {
        log.close(error);
      }
      this.#log = Promise.resolve(undefined);
      if (!this.#isDown && !signal.aborted) queueMicrotask(() => onError(toError(log.signal.reason)));
      this.#isDown = true;
      if (openedAt !== undefined) shortLived = performance.now() - openedAt < STEADY ? shortLived + 1 : 0;
      // Nobody knows what was lost in an outage. A fault that keeps coming back has had its reset.
      needsReset = shortLived <= 1;
      const delay = RECONNECT_DELAYS[shortLived] ?? RECONNECT_DELAYS.at(-1);
      await setTimeout(delay, undefined, { signal }).catch(() => {});
    }
  }

  /** Reads before it writes, so that a process which cannot read disturbs nobody. */
  async #open(log: RedisLog, needsReset: boolean): Promise<RedisLog> {
    const feed = this[FEED];
    await log.connect();
    let entries = await log.readAll();
    // A position needs an entry to name, and a stream without this process's position has lost entries.
    const isIntact = entries.some(({ id }) => feed.position === undefined || id === feed.position);
    if (needsReset || this.#hasDropped || !isIntact) {
      await this.#reset(log);
      entries = await log.readAll();
    }
    // Listed only after the reading, so that every roll call that concerns this process is still to come.
    await this.#roster.beat(log);
    feed.replace(entries);
    this.#log = Promise.resolve(log);
    if (this.#hasDropped) await this.#reset(log);
    return log;
  }

  async #reset(log: RedisLog): Promise<void> {
    const hadDropped = this.#hasDropped;
    this.#hasDropped = false;
    await log.addReset().catch((error: unknown) => {
      this.#hasDropped ||= hadDropped;
      throw error;
    });
  }

  /** Redis may be back by now. If it is not, this process stays on the roster, and another makes up for it. */
  async #tryLastReset(): Promise<void> {
    const log = new RedisLog(this.#settings);
    await log
      .connect()
      .then(() => this.#reset(log))
      .then(() => this.#roster.leave(log))
      .catch(() => {});
    log.close();
  }

  async #follow(log: RedisLog): Promise<never> {
    for (;;) {
      await log.waitBeyond(this[FEED].position!);
      await this.#pull(log);
      this.#isDown = false;
    }
  }

  async #pull(log: RedisLog): Promise<void> {
    const feed = this[FEED];
    const entries = await log.readFrom(feed.position!);
    // Another pull may have moved the position meanwhile, even past all of these.
    const known = entries.findIndex(({ id }) => id === feed.position);
    const added = known === -1 ? [] : entries.slice(known + 1);
    for (const entry of added) feed.add(entry);
    if (added.some(({ topic }) => topic === ROLL_CALL)) await this.#roster.beat(log);
  }

  /** Gives whether the work was done. Any failure counts as an outage. */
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
