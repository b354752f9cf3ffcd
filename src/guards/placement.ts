import type { Router } from "@koa/router";
import { BoundedCache } from "../base/bounded-cache.ts";
import { quote } from "../base/error-wording.ts";
import { coveredBy } from "../routes/cover.ts";
import { layersFrom } from "../routes/koa-router/copies.ts";
import { asRouter, ownParamsReader } from "../routes/koa-router/layers.ts";
import { fixedPathOf, layersRun } from "../routes/koa-router/serve.ts";
import {
  type AnyRouter,
  isMiddleware,
  methodOf,
  type Params,
  type Route,
  type Routing,
} from "../routes/route.ts";
import type { RouteTable } from "../routes/table.ts";
import { anyone } from "./guard.ts";
import { checkOn, Passage, type RouterGuard } from "./passage.ts";
import { type Check, type Rule, ruleOf, toTarget } from "./rule.ts";

/** The rule of `anyone`, which need never run. */
export const OPEN = ruleOf(anyone)!;

/** Which guards each route carries. Requests, menus and links all read it, so they cannot disagree. */
export class GuardPlacement {
  readonly table: RouteTable;
  /** The guards in the option `use`, which every route carries. */
  readonly appRules: readonly Rule[];
  readonly #routerGuards = new Map<Route, RouterGuard[]>();
  readonly #covering = new Map<Route, RouterGuard[]>();
  /** Menu factories and `ifAllowed` ask about the same addresses on every request. These are no verdicts. */
  readonly #checks = new BoundedCache<string, readonly Check[]>(2000);
  #lastFound: readonly Check[] = [];

  constructor(table: RouteTable, use: readonly unknown[] = []) {
    this.table = table;
    this.appRules = rulesIn(use);
    for (const route of table.routes) this.#covering.set(route, []);
    for (const layer of table.layers.filter(isMiddleware)) {
      const guards = rulesIn(layer.stack).map((rule) => ({ layer, rule, ownParams: ownParamsReader(layer) }));
      this.#routerGuards.set(layer, guards);
      if (guards.length === 0) continue;
      for (const route of coveredBy(table, layer)) this.#covering.get(route)!.push(...guards);
    }
  }

  /** The guards that a layer of `router.use()` holds. */
  guardsAt(layer: Route): readonly RouterGuard[] {
    return this.#routerGuards.get(layer) ?? [];
  }

  /** The guards in `router.use()` that a route carries. */
  covering(route: Route): readonly RouterGuard[] {
    return this.#covering.get(route)!;
  }

  /** A route's guards, in the order that they run. */
  rulesOn(route: Route): Rule[] {
    return [...this.appRules, ...this.covering(route).map(({ rule }) => rule), ...rulesIn(route.stack)];
  }

  /** The routes that name neither a guard nor `anyone`, outside the routers that are exempt. */
  unguarded(exempt: readonly AnyRouter[]): Route[] {
    const { layers, routes } = this.table;
    const excused = new Set(layersFrom(exempt.map(asRouter), layers));
    return routes.filter((route) => !excused.has(route) && this.rulesOn(route).length === 0);
  }

  /** Everything that a request for this address would have to pass, on the given host or else the asker's. */
  checksFor(route: Route, path: string, search: string, host?: string): readonly Check[] {
    const key = `${route.position} ${host ?? ""} ${path}${search}`;
    return this.#checks.ensure(key, () => {
      const found = this.#findChecks(route, path, search, host);
      // Neighbours in a menu tend to have the same guards. With one list, the menu asks once for them all.
      if (!mustAgree(found, this.#lastFound)) this.#lastFound = found;
      return this.#lastFound;
    });
  }

  #findChecks(route: Route, path: string, search: string, host: string | undefined): Check[] {
    const dependsOnHost =
      this.table.hasHosts && this.table.candidates(path).some(({ hosts }) => hosts.length > 0);
    if (!dependsOnHost) return this.#rehearse(route, path, search, undefined);
    const rule: Rule = {
      name: `host ${route.hosts.map((router) => quote(router.host)).join(" and ")}`,
      decide: (gate) => {
        // The test kit can ask without a host, and then each route is judged on one of its own.
        const asked = host ?? (gate.ctx.host || ownHostOf(route));
        const run = layersRun(route.router, this.table.matched(routingTo(route, route.router, path, asked)));
        if (!run.includes(route)) return { allowed: false, by: rule };
        return gate.decideAll(this.#rehearse(route, path, search, asked));
      },
    };
    return [{ rule, target: toTarget({}, path, search) }];
  }

  /** Goes through the layers as a request would, and notes each check that `guardedStack` would make. */
  #rehearse(goal: Route, asked: string, search: string, host: string | undefined): Check[] {
    const checks: Check[] = [];
    const add = (check: Check | undefined): void => {
      if (!check || check.rule === OPEN) return;
      if (!checks.some(({ rule, target }) => rule === check.rule && target.key === check.target.key))
        checks.push(check);
    };

    let params: Params = {};
    for (const router of this.table.routers) {
      const routing = routingTo(goal, router, asked, host);
      const { path } = routing;
      const matched = this.table.matched(routing);
      const passage = new Passage(path, matched);
      const run = layersRun(router, matched).filter(({ position }) => position < goal.position);
      for (const layer of router === goal.router ? [...run, goal] : run) {
        params = layer.params(path, params);
        for (const guard of this.guardsAt(layer)) add(passage.checkAt(guard, params, search));
        if (isMiddleware(layer)) continue;
        for (const rule of this.appRules) add(checkOn(layer, rule, layer.params(path), path, search));
        for (const guard of this.covering(layer)) add(passage.checkBefore(layer, guard, search));
        for (const rule of rulesIn(layer.stack)) add(checkOn(layer, rule, params, path, search));
      }
      if (router === goal.router) break;
    }
    // The app's guards run first of all, and the others may rely on them.
    return checks.sort(
      (a, b) => Number(this.appRules.includes(b.rule)) - Number(this.appRules.includes(a.rule)),
    );
  }
}

/** How a router would see the request that follows a link to `goal`. */
function routingTo(goal: Route, router: Router, path: string, host: string | undefined): Routing {
  return { router, method: methodOf(goal), path: fixedPathOf(router) ?? path, host };
}

/** Undefined where only an expression says which hosts those are. */
function ownHostOf({ hosts }: Route): string | undefined {
  if (hosts.length === 0) return "";
  return hosts.flatMap(({ host }) => host).find((host) => typeof host === "string");
}

function mustAgree(these: readonly Check[], those: readonly Check[]): boolean {
  return (
    these.length === those.length &&
    these.every(
      ({ rule, target }, i) =>
        rule === those[i]!.rule && !rule.readsUrl && target.key === those[i]!.target.key,
    )
  );
}

function rulesIn(stack: readonly unknown[]): Rule[] {
  return stack.flatMap((each) => ruleOf(each) ?? []);
}
