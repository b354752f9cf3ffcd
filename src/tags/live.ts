import { LinkError } from "../base/errors.ts";
import { startTag } from "../base/markup.ts";
import { after, all, type MaybeAsync } from "../base/maybe-async.ts";
import type { UnnamedTarget } from "../links/link-types.ts";
import { refusalsOf } from "../live/access-watch.ts";
import { checkTopic } from "../live/bus.ts";
import { canFollow, topicsOf } from "../live/follow-page.ts";
import { writePosition } from "../live/position.ts";
import { AFTER, FOLLOW, liveOf } from "../live/request.ts";
import { targetOf } from "../render/fragment.ts";
import { admits } from "../render/load.ts";
import { renderingOf } from "../render/rendering.ts";
import { requestOfRender, type WaymarkRequest } from "../request/request.ts";

export interface LiveAttributes {
  to?: string | UnnamedTarget | undefined;
  params?: object;
  query?: object;
  signedFor?: number;
}

/** The element that the browser script connects. A link that cannot be made is reported, and leaves it out. */
export function liveElement($global: object, attributes: LiveAttributes): MaybeAsync<string> {
  const request = requestOfRender($global, "<way-live>");
  const { to, params, query, signedFor, ...spare } = attributes;
  if (!("to" in attributes)) return forPage($global, request, spare);
  try {
    return element(request, request.links.to(to!, params, { query, signedFor }), spare);
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    request.report(error);
    return "";
  }
}

/** A page without live fragments needs no connection, so the tag can stand in a layout. */
function forPage($global: object, request: WaymarkRequest, spare: object): MaybeAsync<string> {
  const fragments = renderingOf($global).slots?.all ?? [];
  const live = fragments.filter((fragment) => topicsOf(fragment).length > 0);
  if (live.length === 0 || !canFollow(request)) return "";
  live.flatMap(topicsOf).forEach(checkTopic);
  const follows = { "data-follows": live.map(targetOf).join(" "), ...spare };
  const url = withQuery(request.links.current(), `${FOLLOW}=1`);
  // The stream may connect much later, as in a background tab, and has to know which slots were left empty.
  return after(all(fragments.map((fragment) => admits(request, fragment))), (verdicts) =>
    element(request, url, follows, refusalsOf(fragments, verdicts) || undefined),
  );
}

function element(request: WaymarkRequest, url: string, spare: object, refusals?: string): string {
  const id = liveOf(request).position ?? "";
  const src =
    id || refusals ? withQuery(url, `${AFTER}=${writePosition({ id, isLoose: true, refusals })}`) : url;
  return `${startTag("way-live", { src, hidden: true }, spare)}</way-live>`;
}

/** Leaves the rest of the query as it is spelled, since it may be signed. */
function withQuery(url: string, pair: string): string {
  return `${url}${url.includes("?") ? "&" : "?"}${pair}`;
}
