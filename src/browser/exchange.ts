import { isOn, pageHeaders } from "./head.ts";

/** What a library knows about one of its requests. */
export interface Sent {
  /** The link, form or other element that sends it. The body, if a program or the Back button does. */
  readonly source: Element;
  /** The element that the answer is for. The body, for a page. */
  readonly target: Element;
  /** How the answer goes into the target, in htmx's words. */
  readonly swap: string;
  readonly url: URL;
  readonly isRead: boolean;
  /** Whether it stands in for the browser's own navigation to a page. */
  readonly isPage: boolean;
  readonly isRestore?: boolean;
  /** Whether the app has said itself what happens when requests overlap. */
  readonly isSynced?: boolean;
  readonly event?: Event | undefined;
  readonly headers: Record<string, string>;
}

/** One request of a library and its answer, the same for all three. */
export interface Exchange extends Sent {
  /** Whether the user did something for it, which is not so for polling or a lazy part. */
  readonly isAsked: boolean;
  /** Whether that was a click or a submit. */
  readonly isClick: boolean;
  readonly concerns: readonly Concern[];
  /** The fields of its body, unless they go as multipart. */
  fields?: FormData | URLSearchParams;
  abort?(): void;
  /** Set when the user has asked for something else since. */
  isOvertaken?: boolean;
  answer?: Answer;
}

export interface Answer {
  readonly status: number;
  /** The address that answered, with the hash that was asked for. */
  readonly url: string;
  /** Whether a GET answered, so that the address can be asked for again. */
  readonly isRead: boolean;
  /** Whether it is going to replace the page. */
  isPage: boolean;
  /** Set to have it shown as text. */
  isText?: boolean;
  /** Set to change its history entry: to this address, or with `false` to none. */
  address?: string | false;
  header(name: string): string;
  blob(): Promise<Blob>;
}

/** Gives true to take a matter out of the hands of the library, and of the later concerns. */
type Step<More extends unknown[] = []> = (exchange: Exchange, ...more: More) => boolean | void;

/** One thing that the script sees to, with a step for each stage of a request that it cares about. */
export interface Concern {
  /** The name by which an app switches it off. */
  readonly name?: string;
  /** Before the library queues the request or asks for a confirmation. The later stages get another exchange. */
  readonly intend?: Step;
  /** The request can still be changed, or cancelled. */
  readonly prepare?: Step;
  readonly start?: Step;
  /** The headers have arrived. */
  readonly answer?: Step<[answer: Answer]>;
  /** No answer came, or none that can be shown. */
  readonly fail?: Step;
  /** The answer was a whole page, and is shown. */
  readonly arrive?: Step<[page: Document]>;
  /** Follows every start. */
  readonly end?: Step;
}

type Stage = Exclude<keyof Concern, "name">;

/** All concerns, in the order that they are asked. */
export const concerns: Concern[] = [];

/** The exchanges that have started and not ended. */
export const running = new Set<Exchange>();

export function createExchange(sent: Sent): Exchange {
  const { source, event, isPage } = sent;
  const type = event?.type ?? "";
  const isVisit = isPage && source === document.body && !source.matches("[hx-trigger]");
  return {
    ...sent,
    isAsked: isVisit || /^(click|submit|input|change|key|search)/.test(type),
    isClick: /^(click|submit)$/.test(type),
    concerns: concerns.filter(({ name }) => !name || isOn(name, source)),
  };
}

/** Takes an exchange through one stage. Gives whether a concern has taken it over. */
export function run(stage: Stage, exchange: Exchange, more?: Answer | Document): boolean {
  if (stage === "prepare" && isOwn(exchange.url)) Object.assign(exchange.headers, pageHeaders);
  if (stage === "start") running.add(exchange);
  if (stage === "end") running.delete(exchange);
  return exchange.concerns.some((concern) => concern[stage]?.(exchange, more as never));
}

/** The stage "answer". Gives whether the library must leave the answer alone. */
export function receive(
  exchange: Exchange,
  response: Pick<Response, "status" | "url" | "redirected" | "blob"> & { headers: Pick<Headers, "get"> },
): boolean {
  const header = (name: string): string => response.headers.get(name) ?? "";
  const method = header("Waymark-Method");
  const retarget = header("HX-Retarget");
  // Under Turbo the part for a slot that is no frame comes as a stream, so plain HTML is a whole page.
  const { "HX-Request": isHtmx, "Turbo-Frame": frame } = exchange.headers;
  const isPage = exchange.isPage || (!isHtmx && !frame && header("Content-Type").startsWith("text/html"));
  exchange.answer = {
    status: response.status,
    url: response.url + exchange.url.hash,
    isRead: exchange.isRead || (method ? method === "GET" : response.redirected),
    isPage: retarget ? retarget === "body" : isPage && header("HX-Reswap") !== "none",
    header,
    blob: () => response.blob(),
  };
  const isSteered = header("HX-Redirect") || header("HX-Location") || header("HX-Refresh");
  return !isSteered && run("answer", exchange, exchange.answer);
}

/** The stage "arrive", if the markup that has been shown is a whole page. */
export function arrive(exchange: Exchange | undefined, html: string): void {
  if (!exchange?.answer?.isPage || !/<html/i.test(html)) return;
  run("arrive", exchange, new DOMParser().parseFromString(html.split("</head>")[0]!, "text/html"));
}

export function isOwn(url: URL): boolean {
  return url.origin === location.origin;
}

/** Whether a swap takes the place of what was there. */
export function replaces(swap: string): boolean {
  return !/^(before|after|append|prepend|none)/.test(swap);
}

/** Whether the answer is an update that the user did not ask for. */
export function isUnasked(exchange: Exchange): boolean {
  return (exchange.isRead && !exchange.isAsked) || isSentOnEdit(exchange);
}

/** Whether a form with `sendOn` has sent itself, while the user may well go on typing. */
export function isSentOnEdit({ source, event }: Exchange): boolean {
  return source.hasAttribute("data-way-send") && !(event as SubmitEvent | undefined)?.submitter;
}

/** The markup that shows an answer as text. */
export function asText(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}
