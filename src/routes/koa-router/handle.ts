import type { Router, RouterMiddleware } from "@koa/router";
import { quote, suggest } from "../../base/error-wording.ts";
import { WaymarkError } from "../../base/errors.ts";

/** One route of a typed router or of its groups, and where its layers, one for each path, lie in the router's stack. */
interface OwnRoute {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

const ownRoutes = new WeakMap<Router, OwnRoute[]>();

/** The routes that `handle()` would give a handler. The typed router adds to this list. */
export function ownRoutesOf(router: Router): OwnRoute[] {
  if (!ownRoutes.has(router)) ownRoutes.set(router, []);
  return ownRoutes.get(router)!;
}

/** Puts each handler at the end of its route's stack, as if it had been the last argument there. */
export function handle(router: Router, handlers: Record<string, unknown>): Router {
  const routes = ownRoutesOf(router);
  const fault = faultOf(
    handlers,
    routes.map(({ name }) => name),
  );
  if (fault) throw new WaymarkError("invalid-option", `handle() ${fault}`);
  for (const { name, start, end } of routes.splice(0))
    for (const layer of router.stack.slice(start, end)) layer.stack.push(handlers[name] as RouterMiddleware);
  return router;
}

function faultOf(handlers: Record<string, unknown>, names: readonly string[]): string | undefined {
  if (typeof handlers !== "object" || handlers === null)
    return `takes an object with a function for each route's name, but got ${quote(handlers)}.`;
  const given = new Map(Object.entries(handlers));
  const declared = new Set<string>();
  for (const name of names) {
    if (declared.has(name))
      return `finds two routes that are named ${quote(name)}. Rename one, or give one route a list of paths.`;
    declared.add(name);
  }
  for (const [name, handler] of given) {
    if (!declared.has(name))
      return `got a handler for ${quote(name)}, which is not one of this router's own routes. ${suggest(name, names)}`;
    if (typeof handler !== "function")
      return `needs a function for ${quote(name)}, but got ${quote(handler)}.`;
  }
  const missing = names.filter((name) => !given.has(name));
  if (missing.length === 0) return undefined;
  return (
    `got no handler for ${missing.map(quote).join(", ")}. ` +
    `A router that ends in handle() has all its handlers there, and only guards and middleware in the chain.`
  );
}
