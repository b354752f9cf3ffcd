import { isFailing } from "../answers/error-page.ts";
import { answerAsFollowUp } from "../answers/follow-up.ts";
import type { ViewOptions } from "../answers/view.ts";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { ignoreUnused } from "../base/ignore-unused.ts";
import type { MaybeAsync } from "../base/maybe-async.ts";
import { isRead } from "../base/methods.ts";
import { gateOf } from "../guards/gate.ts";
import { adds, type AnyFragment, type Fragment } from "../render/fragment.ts";
import { admits } from "../render/load.ts";
import { Slots } from "../render/slots.ts";
import type { View } from "../render/view-types.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { sendLive } from "./live.ts";
import { liveOf } from "./request.ts";

/** Whether `ctx.view()` has to answer with its page's stream. A redirect or a forward stays what it is. */
export function isFollowingPage(request: WaymarkRequest, view: View<never>): boolean {
  if (!liveOf(request).followsPage || !canFollow(request)) return false;
  return typeof view !== "string" || !/^(redirect|forward):/.test(view);
}

/** Whether the page that answers has a stream at its address. An error page or a refusal has none. */
export function canFollow(request: WaymarkRequest): boolean {
  const { ctx, site, address } = request;
  if (isFailing(request) || gateOf(ctx).refusal) return false;
  // The answer to a post can be followed only if its address is a page too.
  return (
    isRead(request.method) || site.table.matching("GET", address.path, site.table.hostOf(ctx)).length > 0
  );
}

/** Answers with a stream of the page's live fragments. A change runs only the loaders of its topic. */
export function followPage(
  request: WaymarkRequest,
  model: object,
  { fragments = [] }: ViewOptions,
): MaybeAsync<void> {
  ignoreUnused(model);
  answerAsFollowUp(request);
  const page = new Slots(request, (fragments as readonly Fragment[]).map(asOnPage), model);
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
  const updates = await fragment.changes(change, topic);
  if (updates) return [updates].flat();
  throw new WaymarkError(
    "invalid-fragment",
    `"changes" of the fragment ${quote(fragment.name)} gave ${quote(updates)}. Give a fragment or a list, or [] to send nothing.`,
  );
}

/** On its page a fragment fills its slot, also one that is appended when a request targets it. */
function asOnPage(fragment: Fragment): Fragment {
  const { swap, fragments } = fragment;
  return { ...fragment, swap: adds(fragment) ? "update" : swap, fragments: fragments?.map(asOnPage) };
}
