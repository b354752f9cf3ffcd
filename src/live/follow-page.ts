import { isFailing } from "../answers/error-page.ts";
import type { ViewOptions } from "../answers/view.ts";
import { ignoreUnused } from "../base/ignore-unused.ts";
import type { MaybeAsync } from "../base/maybe-async.ts";
import { gateOf } from "../guards/gate.ts";
import { adds, type AnyFragment, type Fragment } from "../render/fragment.ts";
import { admits } from "../render/load.ts";
import { Slots } from "../render/slots.ts";
import type { View } from "../render/view-types.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { sendLive } from "./live.ts";
import { liveOf } from "./request.ts";

/** Whether `ctx.view()` has to answer with its page's stream. A refusal, an error or a redirect stays what it is. */
export function isFollowingPage(request: WaymarkRequest, view: View<never>): boolean {
  if (!liveOf(request).followsPage || isFailing(request) || gateOf(request.ctx).refusal) return false;
  return typeof view !== "string" || !/^(redirect|forward):/.test(view);
}

/** Answers with a stream of the page's live fragments. A change runs only the loaders of its topic. */
export function followPage(
  request: WaymarkRequest,
  model: object,
  { fragments = [] }: ViewOptions,
): MaybeAsync<void> {
  ignoreUnused(model);
  // On the page each fills its slot, however a request that targets it would place it.
  const page = new Slots(request, fragments.map(filling), model);
  const live = page.all.filter((fragment) => topicsOf(fragment).length > 0);
  if (live.length === 0) {
    request.ctx.status = 204;
    return;
  }

  const forChange = async (change: unknown, topic: string): Promise<AnyFragment[]> => {
    const concerned = live.filter((fragment) => topicsOf(fragment).includes(topic));
    const lists = await Promise.all(concerned.map((fragment) => updatesOf(request, fragment, change, topic)));
    return lists.flat();
  };
  const options = {
    topic: [...new Set(live.flatMap(topicsOf))],
    current: () => live as Fragment[],
    fragments: forChange as (change: unknown, topic: string) => Promise<Fragment[]>,
  };
  return sendLive(request, options, page);
}

export function topicsOf({ live = [] }: AnyFragment): readonly string[] {
  return typeof live === "string" ? [live] : live;
}

async function updatesOf(
  request: WaymarkRequest,
  fragment: AnyFragment,
  change: unknown,
  topic: string,
): Promise<AnyFragment[]> {
  // For a viewer who may not see the fragment, `changes` runs as little as its loader does.
  if (!fragment.changes || !(await admits(request, fragment))) return [fragment];
  return [await fragment.changes(change, topic)].flat();
}

function filling(fragment: AnyFragment): AnyFragment {
  return adds(fragment) ? { ...fragment, swap: "update" } : fragment;
}
