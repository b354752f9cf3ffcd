import { type TracingChannel, tracingChannel } from "node:diagnostics_channel";
import type { Context } from "koa";
import { isPending, type MaybeAsync } from "./maybe-async.ts";

/** What a tracing channel publishes: one object for each piece of work, the same in all its events. */
export interface TracedWork {
  /** Undefined for a render outside a request. */
  readonly ctx: Context | undefined;
  /** The name of the guard or the fragment, "page", or a stream's route. */
  readonly name: string;
  /** Set from the event `error` on. */
  error?: unknown;
}

type Channel = TracingChannel<unknown, TracedWork>;

/** Ask a channel's `hasSubscribers` first, so that nothing is made while nobody listens. */
export const CHANNELS = {
  guard: tracingChannel("koa-waymark:guard") as Channel,
  loader: tracingChannel("koa-waymark:loader") as Channel,
  render: tracingChannel("koa-waymark:render") as Channel,
  live: tracingChannel("koa-waymark:live") as Channel,
};

/** Runs some work, and publishes its start and its end. */
export function traced<T>(channel: Channel, work: TracedWork, run: () => MaybeAsync<T>): MaybeAsync<T> {
  const result = startTrace(channel, work, run);
  if (!isPending(result)) finishTrace(channel, work);
  else
    result.then(
      () => finishTrace(channel, work),
      (error: unknown) => finishTrace(channel, work, { error }),
    );
  return result;
}

/** Runs the first, synchronous part of some work. Unless that throws, `finishTrace` must follow. */
export function startTrace<T>(channel: Channel, work: TracedWork, run: () => T): T {
  let failure: { error: unknown } | undefined;
  try {
    return channel.start.runStores(work, run);
  } catch (error) {
    failure = { error };
    throw error;
  } finally {
    channel.end.publish(work);
    if (failure) finishTrace(channel, work, failure);
  }
}

/** Also for work that had nothing to wait for, so that a subscriber has one event that always comes last. */
export function finishTrace(channel: Channel, work: TracedWork, failure?: { error: unknown }): void {
  if (failure) channel.error.publish(Object.assign(work, failure));
  channel.asyncStart.publish(work);
  channel.asyncEnd.publish(work);
}
