import type { RequestOptions } from "./connection.ts";
import { requestOf } from "./element-request.ts";
import { listeningAs } from "./events.ts";
import { parseHtml } from "./markup.ts";

/** A GET that some markup leads to. */
export interface FoundLink extends RequestOptions {
  /** As written in the markup. */
  readonly href: string;
}

const ASSET: RequestOptions = { as: "plain", headers: { Accept: "*/*" } };

/** Links, `hx-get`s, frames, lazy fragments, event streams and assets, each as the client that would ask for it. */
export function linksIn(html: string, htmx: "htmx2" | "htmx4"): FoundLink[] {
  const links: FoundLink[] = [];
  for (const element of parseHtml(html).querySelectorAll("*")) {
    const add = (attribute: string, options: RequestOptions): void => {
      const href = element.getAttribute(attribute);
      if (href !== undefined && !href.startsWith("#")) links.push({ ...options, href });
    };
    const tag = element.localName;
    if (tag === "a" || tag === "area") add("href", { as: "plain" });
    if (tag === "link" && /stylesheet|preload|icon|manifest/i.test(element.getAttribute("rel") ?? ""))
      add("href", ASSET);
    if (tag === "script" || tag === "img") add("src", ASSET);
    if (tag === "iframe") add("src", { as: "plain" });
    if (tag === "turbo-frame") add("src", { as: "turbo", target: element.id });
    if (tag === "way-live" || tag === "turbo-stream-source") add("src", listeningAs({}));
    // The browser script fetches a lazy fragment.
    add("data-way-load", { as: htmx, target: element.id });
    add("sse-connect", listeningAs({ as: "htmx2" }));
    add("hx-sse:connect", listeningAs({ as: "htmx4" }));
    for (const attribute of ["hx-get", "data-hx-get"].filter((each) => element.hasAttribute(each))) {
      const { source, target } = requestOf(element, htmx)!;
      add(attribute, { as: htmx, source, target });
    }
  }
  return links;
}
