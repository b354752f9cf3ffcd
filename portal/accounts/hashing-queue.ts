import { availableParallelism } from "node:os";
import pLimit from "p-limit";

/**
 * Hashes run in Node's pool of four threads, which compression needs too. Without a limit, a burst of sign-ins
 * would hold back every compressed page. One core is left for the other requests.
 */
export const HASHES_AT_ONCE = availableParallelism() > 2 ? 2 : 1;

/** A hash takes about a fifth of a second, so the last of these waits for several seconds. */
export const QUEUE_LENGTH = 40;

export type Busy = { status: "busy" };

const limit = pLimit(HASHES_AT_ONCE);
let queued = 0;

/** Runs one hash when it is its turn. */
export function hashInTurn(hash: () => Promise<Buffer>): Promise<Buffer> {
  return limit(hash);
}

/** Runs a request's work with passwords. If the queue is full, it refuses at once and none of the work is done. */
export async function unlessBusy<Result>(work: () => Promise<Result>): Promise<Result | Busy> {
  if (queued >= QUEUE_LENGTH) return { status: "busy" };
  queued++;
  try {
    return await work();
  } finally {
    queued--;
  }
}
