import { sendHeadersOnly } from "../answers/markup.ts";
import { WaymarkError } from "../base/errors.ts";
import type { MaybeAsync } from "../base/maybe-async.ts";
import { EVENT_STREAM } from "../clients/client.ts";
import type { AnyFragment, Fragments } from "../render/fragment.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { FEED } from "./bus.ts";
import { Channel } from "./channel.ts";
import { liveOf } from "./request.ts";

/** A function gets a signal that aborts when the stream closes, for a source that may wait a long time. */
export type FragmentSource = AsyncIterable<Fragments> | ((signal: AbortSignal) => AsyncIterable<Fragments>);

/** Answers with one event for each step of the source. */
export function sendStream(request: WaymarkRequest, source: FragmentSource): void {
  if (typeof source !== "function" && !(Symbol.asyncIterator in Object(source))) {
    throw new WaymarkError(
      "invalid-option",
      "ctx.stream() takes an async iterable of fragments, or an async generator function. " +
        "For fragments that are all known now, use ctx.fragments().",
    );
  }
  if (request.method === "HEAD") return sendHeadersOnly(request, EVENT_STREAM);

  // Steps and heartbeats take turns, so that the state is not reloaded under a render.
  let turn = Promise.resolve();
  const inTurn = (work: () => MaybeAsync<void>): Promise<void> =>
    (turn = turn.then(work).catch((error: unknown) => channel.fail(error)));
  const send = async (fragments: readonly AnyFragment[], start = ""): Promise<void> => {
    if (await channel.admit()) channel.send(start + (await channel.render(fragments)));
  };
  const channel = new Channel(request, () => void inTurn(() => send([], ":\n")));

  const closing = new AbortController();
  request.onClose(() => closing.abort());
  request.onClose(liveOf(request).bus[FEED].subscribe([], { take() {}, end: () => channel.interrupt() }));

  const sendAll = async (): Promise<void> => {
    for await (const step of typeof source === "function" ? source(closing.signal) : source) {
      await inTurn(() => channel.trace(() => send([step].flat())));
      if (!channel.isOpen) return;
    }
    channel.end();
  };
  sendAll().catch((error: unknown) => channel.fail(error));
}
