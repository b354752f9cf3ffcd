import { createClient } from "redis";
import type { Entry } from "./feed.ts";

/** Milliseconds that Redis may take to answer, before it counts as down. */
const DEADLINE = 2000;
const DEADLINE_FOR_ALL = 10_000;
const LONGEST_WAIT = 5000;
/** The stream goes when no process has used it for this many seconds. */
const EXPIRY = 24 * 60 * 60;

interface Settings {
  readonly url: string;
  readonly key: string;
  readonly history: number;
  readonly signal: AbortSignal;
}

interface StoredEntry {
  readonly id: string;
  readonly message: Readonly<Record<string, string>>;
}

/** The Redis stream of changes, over two connections that are never opened a second time. */
export class RedisLog {
  /** What first went wrong. */
  failure: unknown;
  readonly #settings: Settings;
  readonly #commands: ReturnType<typeof clientFor>;
  /** A blocking read needs a connection of its own. */
  readonly #waiter: ReturnType<typeof clientFor>;
  readonly #abort = (): void => this.close(this.#settings.signal.reason);

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#commands = clientFor(settings.url).on("error", (error) => this.close(error));
    this.#waiter = clientFor(settings.url).on("error", (error) => this.close(error));
    settings.signal.addEventListener("abort", this.#abort);
  }

  async connect(): Promise<void> {
    await within(DEADLINE, Promise.all([this.#commands.connect(), this.#waiter.connect()]));
  }

  addChange(topic: string, json: string): Promise<void> {
    return this.#add({ topic, change: json });
  }

  addReset(): Promise<void> {
    return this.#add({ reset: "1" });
  }

  async isEmpty(): Promise<boolean> {
    return (await within(DEADLINE, this.#commands.xLen(this.#settings.key))) === 0;
  }

  async readAll(): Promise<Entry[]> {
    const stored = await within(DEADLINE_FOR_ALL, this.#commands.xRange(this.#settings.key, "-", "+"));
    return (stored ?? []).map(toEntry);
  }

  /** An entry and all after it. Redis drops the oldest first, so while that one is there, none is missing. */
  async readFrom(id: string): Promise<Entry[]> {
    const { key } = this.#settings;
    const stored = await within(DEADLINE, this.#commands.xRange(key, id, "+"));
    if (stored?.[0]?.id === id) return stored.map(toEntry);
    throw new Error(`The Redis stream "${key}" was emptied or trimmed beyond what this process had read.`);
  }

  /** Resolves when there is an entry after this one, or after a few seconds. */
  async waitBeyond(id: string): Promise<void> {
    const { key } = this.#settings;
    const kept = this.#waiter.expire(key, EXPIRY);
    const grown = this.#waiter.xRead({ key, id }, { BLOCK: LONGEST_WAIT, COUNT: 1 });
    await within(LONGEST_WAIT + DEADLINE, Promise.all([kept, grown]));
  }

  /** Makes all that is under way fail. */
  close(reason: unknown): void {
    this.failure ??= reason;
    this.#settings.signal.removeEventListener("abort", this.#abort);
    for (const client of [this.#commands, this.#waiter]) if (client.isOpen) client.destroy();
  }

  async #add(fields: Record<string, string>): Promise<void> {
    const { key, history } = this.#settings;
    const TRIM = { strategy: "MAXLEN", strategyModifier: "~", threshold: history + 1 } as const;
    const added = this.#commands.xAdd(key, "*", fields, { TRIM });
    await within(DEADLINE, Promise.all([added, this.#commands.expire(key, EXPIRY)]));
  }
}

/** Making a client reads the URL, and connects to nothing. */
export function isUsableUrl(url: string): boolean {
  try {
    return Boolean(clientFor(url));
  } catch {
    return false;
  }
}

function clientFor(url: string) {
  return createClient({
    url,
    disableOfflineQueue: true,
    socket: { reconnectStrategy: false, connectTimeout: DEADLINE },
  });
}

/** An entry that cannot be read was a change of some kind, so it counts as a reset. */
function toEntry({ id, message: { topic, change } }: StoredEntry): Entry {
  try {
    return { id, topic, change: JSON.parse(change!) };
  } catch {
    return { id };
  }
}

/** The client's own timeout ends when a command is written, so it misses a server that has stopped answering. */
function within<T>(deadline: number, answer: Promise<T>): Promise<T> {
  const { promise, resolve, reject } = Promise.withResolvers<T>();
  const timer = setTimeout(() => reject(new Error(`Redis did not answer within ${deadline} ms.`)), deadline);
  answer.then(resolve, reject);
  return promise.finally(() => clearTimeout(timer));
}
