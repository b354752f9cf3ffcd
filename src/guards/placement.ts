import type { Layer } from "@koa/router";
import type { Context, Next } from "koa";
import { WaymarkError } from "../base/errors.ts";
import { coveredBy } from "../routes/cover.ts";
import { predecessorsOf } from "../routes/precedence.ts";
import { type AnyRouter, describe, isMiddleware, paramsOf, type Route } from "../routes/route.ts";
import { asRouter, type RouteTable } from "../routes/table.ts";
import { gateOf } from "./gate.ts";
import { anyone } from "./guard.ts";
import { type Check, type Rule, ruleOf, toTarget } from "./rule.ts";

/** A guard on a route. `from` is the `router.use()` that it was moved from. */
interface Placed {
  readonly rule: Rule;
  readonly from?: Route;
}

const OPEN = ruleOf(anyone);

/** Which guards each route carries. Requests, menus and links all read it, so they cannot disagree. */
export class GuardPlacement {
  readonly #table: RouteTable;
  readonly #guards = new Map<Route, Placed[]>();
  readonly #passing = new Map<Route, readonly Route[]>();

  constructor(table: RouteTable) {
    this.#table = table;
    for (const route of table.routes) this.#guards.set(route, []);
    for (const layer of table.layers) {
      for (const rule of layer.layer.stack.flatMap((each) => ruleOf(each) ?? [])) {
        if (!isMiddleware(layer)) this.#guards.get(layer)!.push({ rule });
        else
          for (const route of coveredBy(table, layer)) this.#guards.get(route)!.push({ rule, from: layer });
      }
    }
  }

  /** A route's guards, in the order that they run. */
  rulesOn(route: Route): Rule[] {
    return this.#guards.get(route)!.map(({ rule }) => rule);
  }

  /** The routes that name neither a guard nor `anyone`, outside the routers that are exempt. */
  unguarded(exempt: readonly AnyRouter[]): Route[] {
    // A nested router's layers are copies, which keep their handlers.
    const layers = exempt.flatMap((router) => asRouter(router).stack);
    const byHandler = Map.groupBy(layers, (layer): unknown => layer.stack.at(-1));
    const isExempt = ({ handler, name, layer }: Route): boolean =>
      (byHandler.get(handler) ?? []).some(
        (own) => own.name === name && (own.path === "/" || `${layer.path}`.endsWith(`${own.path}`)),
      );
    return this.#table.routes.filter((route) => this.#guards.get(route)!.length === 0 && !isExempt(route));
  }

  /** Everything that a request for this address would have to pass. */
  checksFor(route: Route, path: string, search: string): Check[] {
    if (!this.#passing.has(route)) this.#passing.set(route, predecessorsOf(this.#table, route).passing);
    const met = [...this.#passing.get(route)!.filter(({ layer }) => layer.match(path)), route];
    return met.flatMap((each) =>
      this.#guards
        .get(each)!
        .filter(({ rule }) => rule !== OPEN)
        .map((placed) => toCheck(each, placed, path, search)),
    );
  }

  /** What a layer runs when it is served: its own functions, with the guards tied to their routes. */
  stackOf(layer: Route): Layer["stack"] {
    const own = layer.layer.stack.flatMap((middleware) => {
      const rule = ruleOf(middleware);
      if (!rule) return [middleware];
      if (rule === OPEN) return [];
      return [isMiddleware(layer) ? this.#early(layer, rule) : enforcing(layer, { rule })];
    });
    const moved = (this.#guards.get(layer) ?? []).filter(({ rule, from }) => from && rule !== OPEN);
    return [...moved.map((placed) => enforcing(layer, placed)), ...own];
  }

  /** A moved guard also runs where it stood, so that the middleware after it stays behind it. */
  #early(from: Route, rule: Rule): (ctx: Context, next: Next) => unknown {
    return (ctx, next) => {
      const covered = this.#table
        .matching(ctx.method, routedPath(ctx, from))
        .find((route) => this.#guards.get(route)!.some((placed) => placed.from === from));
      return covered ? enforcing(covered, { rule, from })(ctx, next) : next();
    };
  }
}

/** Stops the start-up for routes that are not guarded, or only seem to be. */
export function checkPlacement(
  table: RouteTable,
  placement: GuardPlacement,
  exempt: readonly AnyRouter[],
): void {
  const unguarded = placement.unguarded(exempt);
  if (unguarded.length > 0) {
    throw new WaymarkError(
      "unguarded-route",
      `${unguarded.length === 1 ? "This route names" : "These routes name"} no guard:\n${listed(unguarded)}\n` +
        `Put a guard before the handler, or \`anyone\` if the route is open. ` +
        `To adopt a router later, list it in the option "unchecked".`,
    );
  }
  const late = table.routes.filter(endsInGuard);
  if (late.length > 0) {
    throw new WaymarkError(
      "misplaced-guard",
      `A guard stands last here, where it protects nothing:\n${listed(late)}\nPut the handler after the guards.`,
    );
  }
}

/** Only an unnamed route that is nothing but guards may end in one: it guards the routes after it. */
export function endsInGuard({ name, handler, layer }: Route): boolean {
  const isGuardOrLoader = (each: object): boolean => ruleOf(each) !== undefined || "param" in each;
  return ruleOf(handler) !== undefined && (name !== undefined || !layer.stack.every(isGuardOrLoader));
}

function enforcing(route: Route, placed: Placed): (ctx: Context, next: Next) => unknown {
  return (ctx, next) => gateOf(ctx).enforce(toCheck(route, placed, routedPath(ctx, route), ctx.search), next);
}

function toCheck(route: Route, { rule, from }: Placed, path: string, search: string): Check {
  // `router.use("/teams/:team", guard)` may name a parameter that the route calls something else.
  const params = from?.layer.paramNames.length
    ? { ...paramsOf(from, path), ...paramsOf(route, path) }
    : paramsOf(route, path);
  return { rule, target: toTarget(params, path, search) };
}

function routedPath(ctx: Context, { router }: Route): string {
  return router.opts.routerPath || ctx.newRouterPath || ctx.path;
}

function listed(routes: readonly Route[]): string {
  return routes.map((route) => `  ${describe(route)}`).join("\n");
}
