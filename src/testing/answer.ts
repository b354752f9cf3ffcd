import assert from "node:assert";
import type { HTMLElement } from "node-html-parser";
import { quote, suggest } from "../base/error-wording.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { EVENT_STREAM } from "../clients/client.ts";
import {
  type Connection,
  describeRequest,
  type Exchange,
  type Outgoing,
  pathOf,
  REQUEST_OPTIONS,
  type RequestOptions,
} from "./connection.ts";
import { requestOf } from "./element-request.ts";
import { readEvents } from "./events.ts";
import { controlsOf, type Fields, fieldsOf, formOf, type Pairs, toBody } from "./fields.ts";
import { type MainTarget, readFragments, type SentFragment, toId } from "./fragments.ts";
import { Markup, parseHtml, requireElement } from "./markup.ts";

const SUBMIT_BUTTON = "button:not([type]), [type=submit]";

export interface SubmitOptions extends RequestOptions {
  /** A selector for the button that is pressed. By default the form's first. */
  button?: string;
}

/** A response that has been read to its end. It can be searched like any markup. */
export class Answer extends Markup {
  readonly status: number;
  readonly headers: Headers;
  /** The path and query that answered, after any redirects. */
  readonly url: string;
  /** The redirects that were followed, each with the URL that it led to. */
  readonly redirects: Exchange["redirects"];
  /** As it was sent. */
  readonly body: string;
  readonly #connection: Connection;
  readonly #request: Outgoing;
  readonly #root: HTMLElement;
  readonly #origin: string;
  readonly #page: URL | undefined;

  constructor(connection: Connection, exchange: Exchange, body: string) {
    const { request, response } = exchange;
    const isEvents = isEventStream(response.headers);
    const root = parseHtml(
      isEvents
        ? readEvents(body)
            .events.map(({ data }) => data)
            .join("")
        : body,
    );
    const origin = describeExchange(exchange);
    super(root, origin);
    this.status = response.status;
    this.headers = response.headers;
    this.url = pathOf(request.url);
    this.redirects = exchange.redirects;
    this.body = body;
    this.#connection = connection;
    this.#request = request;
    this.#root = root;
    this.#origin = origin;
    this.#page = root.querySelector("html") ? (connection.page = request.url) : connection.page;
  }

  /** Where the client is sent next, by `Location`, `HX-Redirect` or `HX-Location`. */
  get location(): string | undefined {
    const visit = this.headers.get("HX-Location") ?? undefined;
    const path = visit?.startsWith("{") ? (JSON.parse(visit) as { path: string }).path : visit;
    return this.headers.get("Location") ?? this.headers.get("HX-Redirect") ?? path;
  }

  /** The parts that the client would place. A whole page has none, except the Turbo frame that was asked for. */
  get fragments(): SentFragment[] {
    if (isEventStream(this.headers)) return readEvents(this.body).events.flatMap((event) => event.fragments);
    return readFragments(this.body, this.#mainTarget());
  }

  /** The fragment for the element with this id. Fails if there is none. */
  fragment(target: string): SentFragment {
    const { fragments } = this;
    const targets = fragments.map((each) => each.target);
    const advice = this.#root.querySelector("html") ? "It is a whole page." : suggest(target, targets);
    return (
      fragments[targets.indexOf(target)] ??
      assert.fail(`No fragment is for ${quote(target)} in ${this.#origin}. ${advice}`)
    );
  }

  json<Data = unknown>(): Data {
    if (this.headers.get("Content-Type")?.includes("json")) return JSON.parse(this.body) as Data;
    return assert.fail(`Expected JSON, but ${this.#origin} is ${quote(this.body)}.`);
  }

  /** Follows a link, presses a button, or sends what an element's `hx-get` or `hx-post` says, with the target that the markup gives. */
  async click(selector: string, options: RequestOptions = {}): Promise<Answer> {
    refuseUnknownOptions("click()", options, REQUEST_OPTIONS);
    const element = requireElement(this.#root, selector, this.#origin);
    // A button that sends nothing by itself, such as that of `<way-button>`, sends its form.
    const isSubmit = element.matches(SUBMIT_BUTTON) && !requestOf(element, this.#clientFor(options));
    const form = isSubmit ? formOf(element) : undefined;
    if (form) return this.#send(form, fieldsOf(form, {}, element), options, element);
    return this.#send(element, undefined, options);
  }

  /**
   * Sends a form with its hidden and preset values, and `fields` in place of those that it names.
   *
   * ```ts
   * const next = await page.submit("form", { amount: "12.50" });
   * ```
   */
  async submit(selector: string, fields: Fields = {}, options: SubmitOptions = {}): Promise<Answer> {
    refuseUnknownOptions("submit()", options, [...REQUEST_OPTIONS, "button"]);
    const found = requireElement(this.#root, selector, this.#origin);
    const form = formOf(found) ?? found;
    const controls = controlsOf(form);
    const buttons = this.#root.querySelectorAll(options.button ?? SUBMIT_BUTTON);
    const button = controls.find((each) => buttons.includes(each));
    if (options.button && !button)
      assert.fail(`Nothing matches ${quote(options.button)} in the form in ${this.#origin}.`);
    return this.#send(form, fieldsOf(form, fields, button), options, button);
  }

  #send(
    element: HTMLElement,
    pairs: Pairs | undefined,
    options: RequestOptions,
    button?: HTMLElement,
  ): Promise<Answer> {
    const as = this.#clientFor(options);
    const own =
      requestOf(element, as, button) ??
      assert.fail(`<${element.localName}> in ${this.#origin} sends nothing as ${quote(as)}.`);
    const page = this.#page ?? this.#request.url;
    const url = new URL(own.url, page);
    const token =
      own.as === "turbo" && own.method !== "GET" && this.#root.querySelector("meta[name=csrf-token]");
    const headers = {
      ...(token && { "X-CSRF-Token": token.getAttribute("content") }),
      ...(own.as !== "plain" && options.target === undefined && this.#aimOf(element)),
      ...options.headers,
    };
    // A browser's own GET form replaces the query, where htmx adds to it.
    if (pairs && own.method === "GET" && (own.boosted ?? true)) url.search = "";
    const request = { ...own, from: page.href, ...options, as: own.as, headers, url };
    return send(this.#connection, request, pairs, element.getAttribute("enctype") === "multipart/form-data");
  }

  /** What the browser script says of an element that names a fragment. The answer for a dialog stands in that dialog. */
  #aimOf(element: HTMLElement): { "Waymark-Target": string } | undefined {
    const { "data-way-target": id, "data-way-swap": swap } = element.attributes;
    if (!id) return undefined;
    const shownIn = new URLSearchParams(this.#request.headers?.["Waymark-Target"]);
    const isDialog =
      element.hasAttribute("data-way-dialog") || (shownIn.has("dialog") && shownIn.get("id") === id);
    const aim = new URLSearchParams({ id, ...(swap && { swap }), ...(isDialog && { dialog: "" }) });
    return { "Waymark-Target": `${aim}` };
  }

  #clientFor({ as }: RequestOptions): NonNullable<RequestOptions["as"]> {
    return as ?? this.#connection.options.as ?? "plain";
  }

  #mainTarget(): MainTarget | undefined {
    const { as = "plain", target: asked } = this.#request;
    const retarget = this.headers.get("HX-Retarget");
    const target = retarget ? toId(retarget) : asked;
    if (as === "plain" || target === undefined || this.status === 204 || this.location) return undefined;
    return { target, swap: this.headers.get("HX-Reswap") ?? undefined, isFrame: as === "turbo" };
  }
}

/** Sends a request, with its fields where that client puts them, and reads the answer. */
export async function send(
  connection: Connection,
  request: Outgoing,
  pairs?: Pairs,
  isMultipart = false,
): Promise<Answer> {
  const { method, url, as = connection.options.as } = request;
  const isInQuery = method === "GET" || method === "HEAD" || (method === "DELETE" && as?.startsWith("htmx"));
  if (isInQuery) for (const [name, value] of pairs ?? []) url.searchParams.append(name, `${value}`);
  const body = pairs && !isInQuery ? toBody(pairs, isMultipart) : request.body;
  const exchange = await connection.open({ ...request, body });
  return new Answer(connection, exchange, await connection.read(exchange));
}

export function isEventStream(headers: Headers): boolean {
  return headers.get("Content-Type")?.startsWith(EVENT_STREAM) === true;
}

/** For messages: `the answer to GET /members (200)`. */
export function describeExchange({ request, response }: Exchange): string {
  return `the answer to ${describeRequest(request)} (${response.status})`;
}
