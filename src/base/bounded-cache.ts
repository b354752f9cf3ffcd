/** A cache for keys that requests can choose. When it is full, the oldest entry goes. */
export class BoundedCache<Key, Value> {
  readonly #entries = new Map<Key, Value>();
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get size(): number {
    return this.#entries.size;
  }

  get(key: Key): Value | undefined {
    return this.#entries.get(key);
  }

  set(key: Key, value: Value): Value {
    this.#entries.set(key, value);
    if (this.#entries.size > this.#limit) this.#entries.delete(this.#entries.keys().next().value!);
    return value;
  }

  /** The stored value, made first if there is none. */
  ensure(key: Key, make: () => Value): Value {
    return this.#entries.has(key) ? this.#entries.get(key)! : this.set(key, make());
  }
}
