import type { RedisClientType } from "redis";
import type { Entry } from "./feed.ts";
import { clientFor, DEADLINE, within } from "./redis-connection.ts";

const DEADLINE_FOR_ALL = 10_000;
const LONGEST_WAIT = 5000;
/** A key goes when no process has used it for this many seconds. */
export const EXPIRY = 24 * 60 * 60;

export interface LogSettings {
  readonly url: string;
  readonly key: string;
  readonly history: number;
}

interface StoredEntry {
  readonly id: string;
  readonly message: Readonly<Record<string, string>>;
}

/** The Redis stream of changes, over two connections that are never opened a second time. */
export class RedisLog {
  readonly key: string;
  readonly commands: RedisClientType;
  /** A blocking read needs a connection of its own. */
  readonly #waiter: RedisClientType;
  readonly #history: number;
  readonly #closing = new AbortController();
  /** Aborts when the connections close. Its reason is what first went wrong. */
  readonly signal = this.#closing.signal;

  constructor({ url, key, history }: LogSettings) {
    this.key = key;
    this.#history = history;
    this.commands = clientFor(url, this.signal).on("error", (error) => this.close(error));
    this.#waiter = clientFor(url, this.signal).on("error", (error) => this.close(error));
  }

  async connect(): Promise<void> {
    await within(DEADLINE, Promise.all([this.commands.connect(), this.#waiter.connect()]));
  }

  addChange(topic: string, json: string): Promise<void> {
    return this.#add({ topic, change: json });
  }

  addReset(): Promise<void> {
    return this.#add({ reset: "1" });
  }

  async readAll(): Promise<Entry[]> {
    // A process that may not set the expiry finds out here, before it has written anything.
    const [stored] = await within(
      DEADLINE_FOR_ALL,
      Promise.all([this.commands.xRange(this.key, "-", "+"), this.commands.expire(this.key, EXPIRY)]),
    );
    return (stored ?? []).map(toEntry);
  }

  /** An entry and all after it. Redis drops the oldest first, so while that one is there, none is missing. */
  async readFrom(id: string): Promise<Entry[]> {
    const stored = await within(DEADLINE, this.commands.xRange(this.key, id, "+"));
    if (stored?.[0]?.id === id) return stored.map(toEntry);
    throw new Error(
      `The Redis stream "${this.key}" was emptied or trimmed beyond what this process had read.`,
    );
  }

  /** Resolves when there is an entry after this one, or after a few seconds. */
  async waitBeyond(id: string): Promise<void> {
    const kept = this.#waiter.expire(this.key, EXPIRY);
    const grown = this.#waiter.xRead({ key: this.key, id }, { BLOCK: LONGEST_WAIT, COUNT: 1 });
    await within(LONGEST_WAIT + DEADLINE, Promise.all([kept, grown]));
  }

  /** Makes all that is under way fail. */
  close(reason?: unknown): void {
    for (const client of [this.commands, this.#waiter]) if (client.isOpen) client.destroy();
    this.#closing.abort(reason);
  }

  async #add(fields: Record<string, string>): Promise<void> {
    const TRIM = { strategy: "MAXLEN", strategyModifier: "~", threshold: this.#history + 1 } as const;
    const added = this.commands.xAdd(this.key, "*", fields, { TRIM });
    await within(DEADLINE, Promise.all([added, this.commands.expire(this.key, EXPIRY)]));
  }
}

/** An entry that cannot be read was a change of some kind, so it counts as a reset. */
function toEntry({ id, message: { topic, change } }: StoredEntry): Entry {
  try {
    return { id, topic, change: JSON.parse(change!) };
  } catch {
    return { id };
  }
}
