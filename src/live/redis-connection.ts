import { createClient, type RedisClientType } from "redis";

/** Milliseconds that Redis may take to answer, before it counts as down. */
export const DEADLINE = 2000;
const TICK = 250;

/** A client that connects once, and has no time limits of its own. `signal` also ends an attempt to connect. */
export function clientFor(url: string, signal?: AbortSignal): RedisClientType {
  return createClient({
    url,
    disableOfflineQueue: true,
    commandOptions: { timeout: undefined },
    socket: { reconnectStrategy: false, connectTimeout: 0, signal },
  });
}

/** Making a client reads the URL, and connects to nothing. */
export function isUsableUrl(url: string): boolean {
  try {
    return Boolean(clientFor(url));
  } catch {
    return false;
  }
}

/**
 * Rejects when Redis does not answer in time. The time is counted in ticks, and a blocked event loop misses its
 * ticks: while this process is busy, the command may be unsent, or the answer may lie unread in the socket.
 */
export function within<T>(deadline: number, answer: Promise<T>): Promise<T> {
  const { promise, resolve, reject } = Promise.withResolvers<T>();
  let waited = 0;
  const timer = setInterval(() => {
    waited += TICK;
    if (waited >= deadline) reject(new Error(`Redis did not answer within ${deadline} ms.`));
  }, TICK);
  answer.then(resolve, reject);
  return promise.finally(() => clearInterval(timer));
}
