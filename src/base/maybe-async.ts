/** A value that is only a promise when something really had to wait, so that the rest stays synchronous. */
export type MaybeAsync<T> = T | Promise<T>;

/** Calls `next` with the value: at once if it is there, else when it arrives. */
export function after<T, R>(value: T | PromiseLike<T>, next: (value: T) => MaybeAsync<R>): MaybeAsync<R> {
  return isPending(value) ? Promise.resolve(value).then(next) : next(value);
}

/** `Promise.all`, unless nothing is pending. */
export function all<T>(values: MaybeAsync<T>[]): MaybeAsync<T[]> {
  return values.some(isPending) ? Promise.all(values) : (values as T[]);
}

/** Runs `work`, and gives what it throws or rejects with to `recover`. */
export function attempt<T>(work: () => T | PromiseLike<T>, recover: (error: unknown) => T): MaybeAsync<T> {
  try {
    const value = work();
    return isPending(value) ? Promise.resolve(value).catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}

export function isPending<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === "function";
}
