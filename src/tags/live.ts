import { requestOfRender } from "../request/request.ts";
import { LinkError } from "../base/errors.ts";
import type { Query, UnnamedTarget } from "../links/link-types.ts";
import { startTag } from "../base/markup.ts";
import { writePosition } from "../live/position.ts";
import { AFTER, liveOf } from "../live/request.ts";

export interface LiveAttributes {
  to: string | UnnamedTarget;
  params?: object;
  query?: Query;
  signedFor?: number;
}

/** The element that the browser script connects. A link that cannot be made is reported, and leaves it out. */
export function liveElement($global: object, attributes: LiveAttributes): string {
  const request = requestOfRender($global, "<way-live>");
  const { to, params, query, signedFor, ...spare } = attributes;
  try {
    let src = request.links.to(to, params, { query, signedFor });
    const id = liveOf(request).position;
    if (id) src += `${src.includes("?") ? "&" : "?"}${AFTER}=${writePosition({ id, isLoose: true })}`;
    return `${startTag("way-live", { src, hidden: true }, spare)}</way-live>`;
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    request.report(error);
    return "";
  }
}
