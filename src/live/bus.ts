import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { entriesOfRecord } from "../base/overlay.ts";
import type { Feed } from "./feed.ts";

const MAX_TOPIC_LENGTH = 200;
const MAX_CHANGE_BYTES = 16 * 1024;

/** Registered by name, because a dev server can load this package twice. */
export const FEED = Symbol.for("koa-waymark.feed");

/** Carries changes from where they happen to the open streams. Made by `memoryBus` or `redisBus`. */
export interface Bus {
  /**
   * Tells the topic's streams of a change, which travels as JSON. Call it after the data is stored.
   * It waits for nothing, and a bus that is down does not make it fail.
   *
   * ```ts
   * bus.publish("member:7", { kind: "booked", entry: 311 });
   * ```
   * @throws WaymarkError for a topic or a change that no bus could carry.
   */
  publish(topic: string, change?: unknown): void;
  /**
   * Ends every stream at once, so that its page connects again elsewhere. Then it waits for `running`, whose changes
   * still reach other processes, and releases the bus's connections.
   *
   * ```ts
   * await bus.close(once(server.close(), "close"));
   * ```
   */
  close(running?: Promise<unknown>): Promise<void>;
  readonly [FEED]: Feed;
}

export interface BusOptions {
  /** How many changes, of all topics together, are kept for clients that reconnect. By default 10,000. */
  history?: number;
}

export function readHistory({ history = 10_000 }: BusOptions): number {
  if (Number.isInteger(history) && history > 0) return history;
  throw new WaymarkError(
    "invalid-option",
    `The option "history" is ${quote(history)}, but must be a whole number above 0.`,
  );
}

export function checkTopic(topic: string): void {
  if (typeof topic === "string" && topic !== "" && topic.length <= MAX_TOPIC_LENGTH && topic.isWellFormed())
    return;
  throw new WaymarkError(
    "invalid-topic",
    `A topic is a text of 1 to ${MAX_TOPIC_LENGTH} characters, such as "member:7", but got ${quote(topic)}.`,
  );
}

/** Both buses go through JSON, so that an app behaves the same on either. */
export function encodeChange(topic: string, change: unknown): string {
  checkTopic(topic);
  const refuse = (fault: string, cause?: unknown): WaymarkError =>
    new WaymarkError(
      "invalid-change",
      `The change for ${quote(topic)} ${fault}. Publish ids, and let the fragments load the rest.`,
      { cause },
    );
  let json: string | undefined;
  try {
    json = JSON.stringify(change ?? null);
    if (json?.includes("{}")) json = JSON.stringify(change, withGetters);
  } catch (error) {
    throw refuse("cannot be written as JSON", error);
  }
  if (json === undefined) throw refuse("cannot be written as JSON");
  if (Buffer.byteLength(json) > MAX_CHANGE_BYTES) throw refuse(`is over ${MAX_CHANGE_BYTES} bytes of JSON`);
  return json;
}

/** JSON alone has `{}` for a record whose fields are all getters. */
function withGetters(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Symbol.iterator in value) return value;
  return JSON.stringify(value) === "{}" ? Object.fromEntries(entriesOfRecord(value)) : value;
}
