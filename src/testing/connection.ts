import assert from "node:assert";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type Koa from "koa";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { isUnder } from "../request/prefix.ts";
import { type ClientOptions, clientHeaders } from "./client-headers.ts";
import { CookieJar } from "./cookie-jar.ts";
import { findSite } from "./site-of.ts";

const MAX_REDIRECTS = 20;

export interface RequestOptions extends ClientOptions {
  /** Added to the client's own. `undefined` takes one of those away. */
  headers?: Readonly<Record<string, string | undefined>>;
  /** The URL of the page that the request is sent from. By default the last page that the agent saw. */
  from?: string;
  /** `false` gives a redirect itself. A redirect to another origin is never followed. */
  follow?: boolean;
}

export const REQUEST_OPTIONS: readonly (keyof RequestOptions)[] = [
  "as",
  "target",
  "source",
  "boosted",
  "streams",
  "headers",
  "from",
  "follow",
];

export interface AgentOptions extends Pick<RequestOptions, "as" | "headers" | "follow"> {
  /** The path that the app lives under. By default that of the base URL, or the app's `base`. */
  prefix?: string;
  /** Milliseconds to wait for an answer or an event. By default 10,000. */
  timeout?: number;
}

export interface Outgoing extends RequestOptions {
  readonly method: string;
  readonly url: URL;
  readonly body?: BodyInit | undefined;
}

/** A response whose body has not been read, and the request that got it after any redirects. */
export interface Exchange {
  readonly request: Outgoing;
  readonly response: Response;
  readonly redirects: readonly { status: number; url: string }[];
}

const origins = new WeakMap<Koa, Promise<string>>();

/** One browser's way to an app: its cookies, its page, and its requests, which never leave the origin. */
export class Connection {
  readonly jar: CookieJar = new CookieJar();
  readonly options: AgentOptions;
  readonly prefix: string;
  readonly timeout: number;
  /** What the address bar shows. */
  page: URL | undefined;
  readonly #app: Koa | URL;

  constructor(app: Koa | string, options: AgentOptions) {
    const url = typeof app === "string" ? URL.parse(app) : null;
    if (!url?.protocol.startsWith("http") && typeof (app as Koa | undefined)?.callback !== "function") {
      throw new WaymarkError(
        "invalid-option",
        `Expected a Koa app or a URL such as "http://127.0.0.1:3000", but got ${quote(app)}.`,
      );
    }
    this.#app = url ?? (app as Koa);
    this.options = options;
    this.prefix = (options.prefix ?? url?.pathname ?? findSite(app)?.linkSettings.base ?? "").replace(
      /\/$/,
      "",
    );
    this.timeout = options.timeout ?? 10_000;
  }

  /** A path gets the prefix unless it has it, so that tests may pass routes' paths as well as links. */
  async resolve(given: string): Promise<URL> {
    const origin = this.#app instanceof URL ? this.#app.origin : await serve(this.#app);
    const url = new URL(given, `${origin}${this.prefix}/`);
    if (given.startsWith("/") && !isUnder(url.pathname, this.prefix))
      url.pathname = this.prefix + url.pathname;
    return url;
  }

  async open(given: Outgoing): Promise<Exchange> {
    const { as, follow = true } = this.options;
    let request: Outgoing = { ...given, as: given.as ?? as, follow: given.follow ?? follow };
    const home = await this.resolve("/");
    if (request.url.origin !== home.origin) assert.fail(`${request.url} is outside the app at ${home}.`);
    const page = request.from === undefined ? (this.page ?? home) : await this.resolve(request.from);
    const headers = this.#headersFor(request, page);

    const redirects: Exchange["redirects"][number][] = [];
    while (redirects.length < MAX_REDIRECTS) {
      const response = await this.#fetch(request, headers);
      const { status } = response;
      const location = [301, 302, 303, 307, 308].includes(status) && response.headers.get("Location");
      const url = location && URL.parse(location, request.url);
      if (!request.follow || !url || url.origin !== home.origin) return { request, response, redirects };
      await response.body?.cancel();
      redirects.push({ status, url: pathOf(url) });
      const turnsToGet =
        status === 303 ? request.method !== "HEAD" : status < 303 && request.method === "POST";
      request = turnsToGet ? { ...request, url, method: "GET", body: undefined } : { ...request, url };
    }
    const circle = [...new Set(redirects.map(({ url }) => url))].join(" → ");
    return assert.fail(`${describeRequest(given)} was redirected ${MAX_REDIRECTS} times: ${circle}`);
  }

  async read({ request, response }: Exchange): Promise<string> {
    const pieces: Uint8Array[] = [];
    const sink = new WritableStream<Uint8Array>({ write: (piece) => void pieces.push(piece) });
    await this.#inTime(request, "did not end", async (signal) => response.body?.pipeTo(sink, { signal }));
    return Buffer.concat(pieces).toString();
  }

  #headersFor(request: Outgoing, page: URL): Headers {
    const headers = new Headers(clientHeaders(request, request.method, page));
    headers.set("Referer", page.href);
    headers.set("Sec-Fetch-Site", "same-origin");
    if (request.method !== "GET" && request.method !== "HEAD") headers.set("Origin", page.origin);
    for (const [name, value] of Object.entries({ ...this.options.headers, ...request.headers })) {
      if (value === undefined) headers.delete(name);
      else headers.set(name, value);
    }
    return headers;
  }

  async #fetch(request: Outgoing, given: Headers): Promise<Response> {
    const { url, method, body } = request;
    const headers = new Headers(given);
    const cookies = this.jar.entries(url.pathname).map((pair) => pair.join("="));
    if (cookies.length > 0) headers.set("Cookie", [given.get("Cookie") ?? [], cookies].flat().join("; "));
    const response = await this.#inTime(request, "got no answer", (signal) =>
      fetch(url, { method, headers, body, signal, redirect: "manual" }),
    );
    this.jar.store(url, response.headers);
    return response;
  }

  async #inTime<T>(request: Outgoing, fault: string, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(), this.timeout);
    try {
      return await work(controller.signal);
    } catch (error) {
      const { message } = ((error as Error).cause ?? error) as Error;
      const why = controller.signal.aborted
        ? ` within ${this.timeout} ms. For an event stream that stays open, use listen().`
        : `: ${message}`;
      throw new Error(`${describeRequest(request)} ${fault}${why}`, { cause: error });
    } finally {
      clearTimeout(timer);
    }
  }
}

export function pathOf({ pathname, search }: URL): string {
  return pathname + search;
}

export function describeRequest({ method, url }: Outgoing): string {
  return `${method} ${pathOf(url)}`;
}

/** One loopback server for each app. It does not keep the process alive, so a test has nothing to close. */
function serve(app: Koa): Promise<string> {
  if (!origins.has(app)) {
    const server = createServer(app.callback()).on("connection", (socket) => socket.unref());
    const listening = once(server.listen(0, "127.0.0.1"), "listening");
    origins.set(
      app,
      listening.then(() => `http://127.0.0.1:${(server.unref().address() as AddressInfo).port}`),
    );
  }
  return origins.get(app)!;
}
