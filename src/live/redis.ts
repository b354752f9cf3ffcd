import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { type Bus, type BusOptions, readHistory } from "./bus.ts";
import { RedisBus } from "./redis-bus.ts";
import { isUsableUrl } from "./redis-connection.ts";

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
  const { url, key = "waymark:changes", onError = logOutage } = options;
  return new RedisBus({ url, key, history: readHistory(options) }, onError);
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
