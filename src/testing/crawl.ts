import assert from "node:assert";
import type Koa from "koa";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { isUnder, withoutPrefix } from "../request/prefix.ts";
import type { Site } from "../request/site.ts";
import { type Agent, agentOn } from "./agent.ts";
import { type AgentOptions, Connection, type Exchange, pathOf } from "./connection.ts";
import { type CrawlReport, type Crawled, describeFault, labelOf, toReport } from "./crawl-report.ts";
import { type FoundLink, linksIn } from "./page-links.ts";
import { findSite, type Inspectable, siteOf } from "./site-of.ts";

export interface CrawlOptions extends Pick<AgentOptions, "prefix" | "headers" | "timeout"> {
  /** Each user's name, with a function that signs the agent in, or `null`. By default one visitor. */
  users?: Readonly<Record<string, ((agent: Agent) => unknown) | null | undefined>>;
  /** Where each user starts. By default "/". */
  start?: string | readonly string[];
  /** What `waymark()` returned, to name the routes of an app that is mounted or runs elsewhere. */
  routes?: Inspectable;
  /** How many URLs are tried for each user, route, set of query keys, client and target. By default 3. */
  perRoute?: number;
  /** The most requests for one user, past which the crawl fails. By default 2,000. */
  limit?: number;
  /** Which version sends the `hx-get`s. By default "htmx4". */
  as?: "htmx2" | "htmx4";
  /** Leaves out a link, such as one that signs the user out. It gets the path and query. */
  skip?: (url: string) => boolean;
}

const OPTIONS: (keyof CrawlOptions)[] = [
  "users",
  "start",
  "routes",
  "perRoute",
  "limit",
  "as",
  "skip",
  "prefix",
  "headers",
  "timeout",
];

interface Queued extends FoundLink {
  readonly url: URL;
  readonly route: string;
  /** The URL whose answer holds the link. */
  readonly foundOn: string | undefined;
}

/**
 * Follows every link inside the app's origin as each user, and gives a table of users against routes.
 *
 * ```ts
 * const { table } = await crawl(app, { users: { visitor: null, staff: signInAsStaff } });
 * table["members.list"]; // { visitor: undefined, staff: 200 }
 * ```
 * @throws AssertionError that lists each link with a status of 400 or more, and the page that it stands on.
 */
export async function crawl(app: Koa | string, options: CrawlOptions = {}): Promise<CrawlReport> {
  refuseUnknownOptions("crawl()", options, OPTIONS);
  const { users = { visitor: null }, routes, prefix, headers, timeout } = options;
  const site = routes ? siteOf(routes) : findSite(app);
  const requests: Crawled[] = [];
  for (const [user, signIn] of Object.entries(users)) {
    const connection = new Connection(app, { prefix, headers, timeout });
    await signIn?.(agentOn(connection));
    requests.push(...(await crawlAs(user, connection, site, options)));
  }
  const faults = requests.filter(({ status, error }) => status >= 400 || error !== undefined);
  if (faults.length === 0) return toReport(Object.keys(users), requests, site);
  const count = faults.length === 1 ? "1 link is" : `${faults.length} links are`;
  return assert.fail(
    `${count} dead or forbidden:\n${faults.map((each) => `  ${describeFault(each)}`).join("\n")}`,
  );
}

async function crawlAs(
  user: string,
  connection: Connection,
  site: Site | undefined,
  { start = "/", perRoute = 3, limit = 2000, as = "htmx4", skip }: CrawlOptions,
): Promise<Crawled[]> {
  const { origin } = await connection.resolve("/");
  const queue: Queued[] = [];
  const tried = new Map<string, Set<string>>();
  const enqueue = (link: FoundLink, base: URL, foundOn?: string): void => {
    const url = URL.parse(link.href, base);
    if (url?.origin !== origin || skip?.(pathOf(url))) return;
    const route = routeOf(site, connection.prefix, url.pathname);
    const kind = JSON.stringify([route, [...new Set(url.searchParams.keys())].sort(), link.as, link.target]);
    const urls = tried.get(kind) ?? new Set();
    if (urls.size >= perRoute || urls.has(pathOf(url))) return;
    tried.set(kind, urls.add(pathOf(url)));
    queue.push({ ...link, url, route, foundOn, from: base.href });
  };
  for (const path of [start].flat()) {
    const url = await connection.resolve(path);
    enqueue({ href: url.href, as: "plain" }, url);
  }

  const requests: Crawled[] = [];
  for (const link of queue) {
    if (requests.length >= limit) {
      assert.fail(
        `The crawl as ${user} is not over after ${limit} requests. Give "routes" or "skip", or raise "limit".`,
      );
    }
    const { url, route, foundOn } = link;
    const request: Crawled = { user, url: pathOf(url), as: link.as!, route, foundOn, status: 0 };
    requests.push(request);
    try {
      const exchange = await connection.open({ ...link, method: "GET" });
      const { response, redirects } = exchange;
      const reached = exchange.request.url;
      request.status = redirects[0]?.status ?? response.status;
      if (redirects.length > 0) {
        const last = routeOf(site, connection.prefix, reached.pathname);
        requests.push({
          ...request,
          url: pathOf(reached),
          route: last,
          status: response.status,
          via: request.url,
        });
      }
      // Markup that is swapped in becomes part of the page that asked for it.
      const base = link.as === "plain" ? reached : new URL(link.from!);
      for (const found of linksIn(await readHtml(connection, exchange), as))
        enqueue(found, base, pathOf(reached));
    } catch (error) {
      request.error = (error as Error).message;
    }
  }
  return requests;
}

/** Anything else is left unread, since it may be a large download or a stream without an end. */
async function readHtml(connection: Connection, exchange: Exchange): Promise<string> {
  const { ok, headers, body } = exchange.response;
  if (ok && headers.get("Content-Type")?.includes("html")) return connection.read(exchange);
  await body?.cancel();
  return "";
}

/** A route's name or pattern. Without one, the path, where a number counts as a parameter. */
function routeOf(site: Site | undefined, prefix: string, pathname: string): string {
  if (!isUnder(pathname, prefix)) return pathname;
  const path = withoutPrefix(pathname, prefix);
  const routes = site?.table.matching("GET", path) ?? [];
  const route = routes.find(({ name }) => name !== undefined) ?? routes.at(-1);
  return route ? labelOf(route) : path.replace(/\/\d+(?=\/|$)/g, "/:number");
}
