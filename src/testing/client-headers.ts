import { randomUUID } from "node:crypto";
import { quote, suggest } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { EVENT_STREAM } from "../clients/client.ts";
import { TURBO_STREAM } from "../clients/turbo.ts";

export const CLIENTS = ["plain", "htmx2", "htmx4", "turbo"] as const;

export interface ClientOptions {
  /** Who sends the request. By default "plain": a browser's own navigation. */
  as?: (typeof CLIENTS)[number] | undefined;
  /** The id of htmx's target, or of the Turbo frame. */
  target?: string | undefined;
  /** The id of the element that sends the request (htmx). */
  source?: string | undefined;
  /** As under `hx-boost`. */
  boosted?: boolean | undefined;
  /** Accepts an event stream, as htmx 4 does with its SSE extension, or Turbo streams for a GET. */
  streams?: boolean | undefined;
}

type HeaderValues = Record<string, string | false | undefined>;

/** The headers that a client's library sends from a page. */
export function clientHeaders(options: ClientOptions, method: string, page: URL): Record<string, string> {
  const { as = "plain", target } = options;
  if (!CLIENTS.includes(as)) {
    throw new WaymarkError("invalid-option", `No client is named ${quote(as)}. ${suggest(as, CLIENTS)}`);
  }
  if (target?.startsWith("#")) {
    throw new WaymarkError("invalid-option", `A target is an id, so write ${quote(target.slice(1))}.`);
  }
  const headers = { plain, htmx2, htmx4, turbo }[as](options, method, page);
  return Object.fromEntries(Object.entries(headers).filter((pair): pair is [string, string] => !!pair[1]));
}

function plain(): HeaderValues {
  return { Accept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8" };
}

function htmx2({ target, source, boosted }: ClientOptions, _method: string, page: URL): HeaderValues {
  const sendable = (name: string, value = ""): HeaderValues =>
    /[^\0-\xff]/.test(value)
      ? { [name]: encodeURIComponent(value), [`${name}-URI-AutoEncoded`]: "true" }
      : { [name]: value };
  return {
    Accept: "*/*",
    ...anyHtmx(boosted, page),
    ...sendable("HX-Target", target),
    ...sendable("HX-Trigger", source),
  };
}

function htmx4({ target, source, boosted, streams }: ClientOptions, method: string, page: URL): HeaderValues {
  const sender = (method === "GET" ? "a" : "form") + (source ? `#${encodeURI(source)}` : "");
  const isForBody = boosted && target === undefined;
  return {
    Accept: streams ? `text/html, ${EVENT_STREAM}` : "text/html",
    ...anyHtmx(boosted, page),
    "HX-Request-Type": isForBody ? "full" : "partial",
    "HX-Source": sender,
    "HX-Target": target ? `div#${encodeURI(target)}` : isForBody ? "body" : sender,
  };
}

function anyHtmx(boosted: boolean | undefined, page: URL): HeaderValues {
  return { "HX-Request": "true", "HX-Boosted": boosted && "true", "HX-Current-URL": page.href };
}

function turbo({ target, streams }: ClientOptions, method: string): HeaderValues {
  const first = streams || method !== "GET" ? `${TURBO_STREAM}, ` : "";
  return {
    Accept: `${first}text/html, application/xhtml+xml`,
    "Turbo-Frame": target,
    "X-Turbo-Request-Id": randomUUID(),
  };
}
