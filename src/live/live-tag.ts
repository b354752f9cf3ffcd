import type { Visit } from "../app/visit.ts";
import { LinkError } from "../errors.ts";
import type { Query, UnnamedTarget } from "../links/link-types.ts";
import { startTag } from "../markup.ts";
import { writePosition } from "./position.ts";
import { AFTER } from "./request.ts";

export interface LiveAttributes {
  to: string | UnnamedTarget;
  params?: object;
  query?: Query;
  signedFor?: number;
}

/** The element that the browser script connects. A link that cannot be made is reported, and leaves it out. */
export function liveElement(visit: Visit, attributes: LiveAttributes): string {
  const { to, params, query, signedFor, ...spare } = attributes;
  try {
    let src = visit.links.to(to, params, { query, signedFor });
    const id = visit.busPosition;
    if (id) src += `${src.includes("?") ? "&" : "?"}${AFTER}=${writePosition({ id, isLoose: true })}`;
    return `${startTag("way-live", { src, hidden: true }, spare)}</way-live>`;
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    visit.report(error);
    return "";
  }
}
