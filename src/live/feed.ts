import { AsyncResource } from "node:async_hooks";

/** One change. An entry without a topic is a reset: changes may have been lost, so nobody is up to date. */
export interface Entry {
  readonly id: string;
  readonly topic?: string;
  readonly change?: unknown;
}

export interface Subscriber {
  take(entry: Entry): void;
  /** The bus is closing. */
  end(): void;
}

/** The latest changes as this process knows them, in the one order that all processes share. */
export class Feed {
  /** The id of the newest entry. Undefined until the bus has first been reached. */
  position: string | undefined;
  readonly #history: number;
  readonly #catchUp: (() => Promise<boolean>) | undefined;
  readonly #entries: Entry[] = [];
  /** For each id, how many entries came before it, dropped ones included. */
  readonly #places = new Map<string, number>();
  #dropped = 0;
  readonly #subscribers = new Set<Subscriber>();
  readonly #byTopic = new Map<string, Set<Subscriber>>();
  #isClosed = false;

  /** `catchUp` adds what other processes have published, and gives whether it could. */
  constructor(history: number, catchUp?: () => Promise<boolean>) {
    this.#history = history;
    this.#catchUp = catchUp;
  }

  /** Whether a stream can open. If so, all that was published before this call is here. */
  async isReady(): Promise<boolean> {
    return ((await this.#catchUp?.()) ?? true) && !this.#isClosed;
  }

  add(entry: Entry): void {
    this.#keep(entry);
    const subscribers = entry.topic === undefined ? this.#subscribers : this.#byTopic.get(entry.topic);
    for (const subscriber of subscribers ?? []) subscriber.take(entry);
  }

  /** Starts again from another history, which need not continue this one. */
  replace(entries: readonly Entry[]): void {
    this.#entries.length = this.#dropped = 0;
    this.#places.clear();
    for (const entry of entries) this.#keep(entry);
    for (const subscriber of this.#subscribers) subscriber.take({ id: this.position! });
  }

  /** The resets and the topics' changes after an id, or undefined if that id is too old or was never here. */
  since(id: string, topics: readonly string[]): Entry[] | undefined {
    const place = this.#places.get(id);
    if (place === undefined) return undefined;
    return this.#entries
      .slice(place - this.#dropped + 1)
      .filter(({ topic }) => topic === undefined || topics.includes(topic));
  }

  /** Gives a function that ends the subscription. */
  subscribe(topics: readonly string[], given: Subscriber): () => void {
    const subscriber = new InOwnContext(given);
    if (this.#isClosed) queueMicrotask(() => subscriber.end());
    this.#subscribers.add(subscriber);
    for (const topic of topics)
      this.#byTopic.set(topic, (this.#byTopic.get(topic) ?? new Set<Subscriber>()).add(subscriber));
    return () => {
      this.#subscribers.delete(subscriber);
      for (const topic of topics) {
        const subscribers = this.#byTopic.get(topic);
        if (subscribers?.delete(subscriber) && subscribers.size === 0) this.#byTopic.delete(topic);
      }
    };
  }

  close(): void {
    this.#isClosed = true;
    for (const subscriber of this.#subscribers) subscriber.end();
  }

  #keep(entry: Entry): void {
    this.#places.set(entry.id, this.#dropped + this.#entries.length);
    this.position = entry.id;
    // One more than the history, since a client names the entry before those that it missed.
    if (this.#entries.push(entry) <= this.#history + 1) return;
    this.#places.delete(this.#entries.shift()!.id);
    this.#dropped++;
  }
}

/**
 * Calls a subscriber in the async context where it subscribed. In the publisher's, a loader that takes its user
 * from an `AsyncLocalStorage` would load the publisher's data for this viewer.
 */
class InOwnContext extends AsyncResource implements Subscriber {
  readonly #subscriber: Subscriber;

  constructor(subscriber: Subscriber) {
    super("waymark.subscriber");
    this.#subscriber = subscriber;
  }

  take(entry: Entry): void {
    this.runInAsyncScope(this.#subscriber.take, this.#subscriber, entry);
  }

  end(): void {
    this.runInAsyncScope(this.#subscriber.end, this.#subscriber);
  }
}
