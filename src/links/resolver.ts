import type { Router } from "@koa/router";
import { quote, suggest } from "../base/error-wording.ts";
import { LinkError } from "../base/errors.ts";
import { readLayers } from "../routes/koa-router/layers.ts";
import { predecessorsOf } from "../routes/precedence.ts";
import { describe, type Route } from "../routes/route.ts";
import type { RouteTable } from "../routes/table.ts";
import { compilePath, type PathBuilder } from "./compile-path.ts";
import { DeclaredQuery } from "./declared-query.ts";
import type { UnnamedTarget } from "./link-types.ts";
import { holdsSearch, toSearch } from "./query.ts";

export interface CompiledLink {
  readonly route: Route;
  readonly path: PathBuilder;
  /** A link's query with its question mark, or nothing. */
  search(query: object | undefined): string;
  /** Whether a page of this route with that search has the values of a link's query. */
  isHeldBy(search: string, query: object | undefined): boolean;
  /** Whether its paths can stand in an HTML attribute as they are. Values are encoded, so the pattern decides. */
  readonly needsNoEscaping: boolean;
}

/** Finds the route that a link target means, and compiles its pattern on first use. */
export class Resolver {
  readonly #table: RouteTable;
  /** By name and by handler. Of several paths, the first is kept. */
  readonly #routes = new Map<unknown, Route>();
  readonly #compiled = new Map<unknown, CompiledLink>();

  /** @throws LinkError when one name stands on two handlers, unless the caller reports that itself. */
  constructor(table: RouteTable, { allowsClashes = false }: { allowsClashes?: boolean } = {}) {
    const [clash] = allowsClashes ? [] : nameClashes(table);
    if (clash) throw new LinkError("duplicate-name", clash.message);
    this.#table = table;
    for (const route of table.routes.toReversed()) {
      this.#routes.set(route.handler, route);
      if (route.name !== undefined) this.#routes.set(route.name, route);
    }
  }

  find(target: string | UnnamedTarget): CompiledLink {
    return this.#compiled.get(target) ?? this.#findAnew(target);
  }

  #findAnew(target: string | UnnamedTarget): CompiledLink {
    if (typeof target === "object" && target?.router && target.method) {
      const route = this.#onlyRoute(target.router as Router, target.method.toUpperCase());
      return this.#compiled.get(route) ?? this.#compile(route, route);
    }
    const route = this.#routes.get(target);
    if (route) return this.#compile(target, route);
    if (typeof target !== "string") {
      throw new LinkError(
        "unknown-route",
        `${quote(target)} is no route's handler. Link to a route's name, to the last function of a route, or to { router, method }.`,
      );
    }
    const names = new Set(this.#table.routes.flatMap((each) => each.name ?? []));
    throw new LinkError("unknown-route", `No route is named ${quote(target)}. ${suggest(target, names)}`);
  }

  #compile(key: unknown, route: Route): CompiledLink {
    const path = compilePath(route, predecessorsOf(this.#table, route).rivals);
    const declared = DeclaredQuery.of(route);
    const link: CompiledLink = {
      route,
      path,
      search: (query) => (declared && query != null ? declared.searchFor(query) : toSearch(query)),
      isHeldBy: (search, query) =>
        declared && query != null ? declared.isHeldBy(search, query) : holdsSearch(search, toSearch(query)),
      needsNoEscaping: !route.path.includes("&"),
    };
    this.#compiled.set(key, link);
    return link;
  }

  /** A nested router's layers are in the table as copies, with a longer path and the same handler. */
  #onlyRoute(router: Router, method: string): Route {
    const found = new Map<unknown, Route>();
    for (const { name, handler, path, methods } of readLayers(router)) {
      if (!methods.includes(method)) continue;
      const copies = this.#table.routes.filter(
        (route) => route.handler === handler && route.name === name && route.methods.includes(method),
      );
      const route =
        copies.find((copy) => copy.router === router) ??
        copies.find((copy) => copy.path.endsWith(path)) ??
        copies[0];
      if (route && !found.has(name ?? handler)) found.set(name ?? handler, route);
    }
    const routes = [...found.values()];
    if (routes.length === 1) return routes[0]!;
    if (routes.length === 0) {
      throw new LinkError(
        "unknown-route",
        `That router has no ${method} route, or is not among the app's routers.`,
      );
    }
    throw new LinkError(
      "ambiguous-route",
      `That router has ${routes.length} ${method} routes. Link to one by name or handler:\n` +
        routes.map((route) => `  ${describe(route)}`).join("\n"),
    );
  }
}

/** Each route whose name an earlier route, with another handler, already has. */
export function nameClashes(table: RouteTable): { route: Route; message: string }[] {
  const firsts = new Map<string, Route>();
  return table.routes.flatMap((route) => {
    if (route.name === undefined) return [];
    const first = firsts.get(route.name) ?? route;
    firsts.set(route.name, first);
    if (first.handler === route.handler) return [];
    return {
      route,
      message: `One name is on two handlers: ${describe(first)} and ${describe(route)}. Rename one.`,
    };
  });
}
