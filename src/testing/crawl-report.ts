import { toColumns } from "../base/columns.ts";
import type { Site } from "../request/site.ts";
import type { Route } from "../routes/route.ts";

/** One request of a crawl. */
export interface Crawled {
  user: string;
  /** The path and query, with the prefix. */
  url: string;
  as: string;
  route: string;
  /** The URL whose answer holds the link. Undefined at the start. */
  foundOn: string | undefined;
  /** The link that redirected here. */
  via?: string;
  status: number;
  /** Why there was no whole answer. */
  error?: string;
}

export interface CrawlReport {
  /** By route and user: the lowest status met, or `undefined` if no link led that user there. */
  readonly table: Readonly<Record<string, Readonly<Record<string, number | undefined>>>>;
  readonly requests: readonly Crawled[];
  /** The table in columns. */
  toString(): string;
}

export function toReport(users: string[], requests: Crawled[], site: Site | undefined): CrawlReport {
  const declared = site?.table.routes.filter(({ methods }) => methods.includes("GET")).map(labelOf) ?? [];
  const byRoute = Map.groupBy(requests, ({ route }) => route);
  const rows = [...new Set([...declared, ...byRoute.keys()])].map((route) => {
    const met = (byRoute.get(route) ?? []).toSorted((a, b) => a.status - b.status);
    return { route, cells: users.map((user) => met.find((each) => each.user === user)?.status) };
  });
  return {
    table: Object.fromEntries(
      rows.map(({ route, cells }) => [route, Object.fromEntries(users.map((user, i) => [user, cells[i]]))]),
    ),
    requests,
    toString: () =>
      toColumns([
        ["route", ...users],
        ...rows.map(({ route, cells }) => [route, ...cells.map((cell) => `${cell ?? "-"}`)]),
      ]),
  };
}

export function labelOf({ name, path }: Route): string {
  return name ?? path;
}

/** `member: 403 for /reports, linked on /members/1`. */
export function describeFault({ user, url, as, foundOn, via, status, error }: Crawled): string {
  const link = (via ? `${via} → ${url}` : url) + (as === "plain" ? "" : ` (as ${as})`);
  const place = foundOn === undefined ? "where the crawl starts" : `linked on ${foundOn}`;
  return error ? `${user}: ${link}, ${place}: ${error}` : `${user}: ${status} for ${link}, ${place}`;
}
