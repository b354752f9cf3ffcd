import type { Context, Middleware } from "koa";
import { after } from "../base/maybe-async.ts";
import { reaches } from "../routes/cover.ts";
import type { StackOf } from "../routes/dispatch.ts";
import { routedPath } from "../routes/koa-router/serve.ts";
import { isMiddleware, type Params, type Route, type Routing, type Step } from "../routes/route.ts";
import { gateOf } from "./gate.ts";
import { checkOn, Passage } from "./passage.ts";
import { type GuardPlacement, OPEN } from "./placement.ts";
import { type Check, ruleOf } from "./rule.ts";

type RoutingOf = (ctx: Context) => Routing;

const passages = new WeakMap<Routing, Passage>();
/** What `ctx.params` held before Waymark's routers ran, as it does inside the route of another router. */
const outerParams = new WeakMap<Context, Params>();

/**
 * What each layer runs when it is served. Every guard stays where it was declared, so it runs whenever the plain
 * router would run it. A guard in `use` also stands in front of each route that it covers.
 */
export function guardedStack(placement: GuardPlacement): StackOf {
  return (layer, routingOf) =>
    isMiddleware(layer)
      ? middlewareStack(placement, layer, routingOf)
      : routeStack(placement, layer, routingOf);
}

/** The option `use`, where each guard gets the parameters of the route that the request is heading for. */
export function guardedUse({ table }: GuardPlacement, use: readonly Middleware[] = []): Middleware[] {
  return use.flatMap((middleware) => {
    const rule = ruleOf(middleware);
    if (!rule) return middleware;
    if (rule === OPEN) return [];
    return enforcing((ctx) => {
      if (ctx.params) outerParams.set(ctx, { ...ctx.params });
      const { route, path } = table.firstRoute(ctx) ?? { route: undefined, path: routedPath(ctx) };
      return checkOn(route, rule, { ...route?.params(path), ...ctx.params }, path, ctx.search);
    });
  });
}

function routeStack(placement: GuardPlacement, route: Route, routingOf: RoutingOf): Step[] {
  const ofApp = placement.appRules
    .filter((rule) => rule !== OPEN)
    .map((rule) =>
      enforcing((ctx) => {
        const { path } = routingOf(ctx);
        return checkOn(route, rule, { ...route.params(path), ...outerParams.get(ctx) }, path, ctx.search);
      }),
    );
  const ofRouters = placement
    .covering(route)
    .filter(({ rule }) => rule !== OPEN)
    .map((guard) =>
      enforcing((ctx) => passageOf(placement, routingOf(ctx)).checkBefore(route, guard, ctx.search)),
    );
  const own = route.stack.flatMap((step) => {
    const rule = ruleOf(step);
    if (!rule) return step;
    if (rule === OPEN) return [];
    return enforcing((ctx) => checkOn(route, rule, { ...ctx.params }, routingOf(ctx).path, ctx.search));
  });
  return [...ofApp, ...ofRouters, ...own];
}

function middlewareStack(placement: GuardPlacement, layer: Route, routingOf: RoutingOf): Step[] {
  const isBehindNestedGuard =
    layer.nestings.length > 0 &&
    placement.table.layers.some(
      (other) => other.nestings.length > 0 && placement.guardsAt(other).length > 0 && reaches(other, layer),
    );
  return layer.stack.flatMap((step) => {
    const guard = placement.guardsAt(layer).find(({ rule }) => rule === ruleOf(step));
    if (!guard) return isBehindNestedGuard ? behindWaived(placement, layer, step, routingOf) : step;
    if (guard.rule === OPEN) return [];
    return enforcing((ctx) => passageOf(placement, routingOf(ctx)).checkAt(guard, ctx.params, ctx.search));
  });
}

/**
 * A nested router's guards do not turn away a request for another router's route, but its middleware would still
 * run. So that runs only for those whom the guards let in. The others go on to the route, if one follows.
 */
function behindWaived(placement: GuardPlacement, layer: Route, step: Step, routingOf: RoutingOf): Step {
  return (ctx, next) => {
    const gate = gateOf(ctx);
    const checks = passageOf(placement, routingOf(ctx)).waivedBefore(layer);
    const enforceFrom = (i: number): unknown =>
      i === checks.length ? step(ctx, next) : gate.enforce(checks[i]!, async () => enforceFrom(i + 1));
    return after(gate.decideAll(checks), ({ allowed }) => {
      const goesOn =
        !allowed && placement.table.routesFor(ctx).some(({ position }) => position > layer.position);
      return goesOn ? next() : enforceFrom(0);
    });
  };
}

function enforcing(checkFor: (ctx: Context) => Check | undefined): Step {
  return (ctx, next) => {
    const check = checkFor(ctx);
    return check ? gateOf(ctx).enforce(check, next) : next();
  };
}

function passageOf({ table }: GuardPlacement, routing: Routing): Passage {
  if (!passages.has(routing)) passages.set(routing, new Passage(routing.path, table.matched(routing)));
  return passages.get(routing)!;
}
