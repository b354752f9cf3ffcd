import assert from "node:assert";
import { quote, suggest } from "../base/error-wording.ts";
import { LinkError } from "../base/errors.ts";
import { type Guard, requireRule } from "../guards/guard.ts";
import type { Rule } from "../guards/rule.ts";
import type { LinkTarget } from "../links/link-types.ts";
import type { Site } from "../request/site.ts";
import { declaredMethods, describe, type Route } from "../routes/route.ts";
import { type Inspectable, siteOf } from "./site-of.ts";

/** A route as a link names it, or its method and pattern: "POST /members/:id". */
type RouteTarget = LinkTarget | `${Uppercase<string>} /${string}`;

/**
 * The names of the guards that a user must pass to enter a route, in order. An `allOf` is followed by its parts.
 *
 * ```ts
 * guardsOf(app, "members.list"); // ["signed in", "staff"]
 * ```
 * @throws LinkError if there is no such route.
 */
export function guardsOf(app: Inspectable, target: RouteTarget): string[] {
  const site = siteOf(app);
  return carried(site, routesOf(site, target)[0]!).map(({ name }) => name);
}

/**
 * Asserts that nobody enters a route, by any of its paths, without passing this guard. Being one choice of
 * an `anyOf` does not count.
 *
 * ```ts
 * assertGuard(app, "members.list", staff);
 * ```
 */
export function assertGuard(app: Inspectable, target: RouteTarget, guard: Guard | string): void {
  const site = siteOf(app);
  const wanted = typeof guard === "string" ? undefined : requireRule(guard);
  const name = wanted?.name ?? guard;
  for (const route of routesOf(site, target)) {
    const rules = carried(site, route);
    if (rules.some((rule) => (wanted ? rule === wanted : rule.name === name))) continue;
    const names = rules.map((rule) => quote(rule.name)).join(", ") || "none";
    const twin = rules.some((rule) => rule.name === name)
      ? " That one is another guard of the same name."
      : "";
    assert.fail(`${describe(route)} does not carry the guard ${quote(name)}. It carries ${names}.${twin}`);
  }
}

function carried({ placement }: Site, route: Route): Rule[] {
  const withParts = (rule: Rule): Rule[] => [rule, ...(rule.implies ?? []).flatMap(withParts)];
  return [...new Set(placement.rulesOn(route).flatMap(withParts))];
}

function routesOf({ table, resolver }: Site, target: RouteTarget): Route[] {
  if (typeof target !== "string" || !/^[A-Z]+ \//.test(target)) {
    const { name, handler } = resolver.find(target).route;
    const isNamed = typeof target !== "function";
    return table.routes.filter((route) => route.handler === handler && (!isNamed || route.name === name));
  }
  const spellings = (route: Route): string[] =>
    declaredMethods(route).map((method) => `${method} ${route.path}`);
  const routes = table.routes.filter((route) => spellings(route).includes(target));
  if (routes.length > 0) return routes;
  throw new LinkError(
    "unknown-route",
    `No route is declared as ${quote(target)}. ${suggest(target, table.routes.flatMap(spellings))}`,
  );
}
