import type { Layer, Router } from "@koa/router";
import { parse, pathToRegexp } from "path-to-regexp";
import { quote } from "../../base/error-wording.ts";
import { WaymarkError } from "../../base/errors.ts";
import type { AnyRouter, Nesting, Params, Route, Step } from "../route.ts";

/** A layer option, because nesting copies those. */
export const NESTINGS = "waymarkNestings";
/** Another, for the routers that a typed router has copied a layer from, by `use()` too. */
export const ORIGINS = "waymarkOrigins";

/** What @koa/router puts after the prefix for `router.use(middleware)` without a path. */
const PREFIX_END = String.raw`(?:\/|$)`;

/** @throws WaymarkError for anything that is no router. */
export function asRouter(router: AnyRouter): Router {
  if (Array.isArray(router?.stack) && typeof router.routes === "function") return router as Router;
  const hint = typeof router === "function" ? " Pass the router itself, not router.routes()." : "";
  throw new WaymarkError("invalid-option", `Expected a @koa/router, but got ${quote(router)}.${hint}`);
}

/**
 * A router's layers, numbered from `first` on.
 * @throws WaymarkError for a path that only an older router understands.
 */
export function readLayers(router: Router, first = 0): Route[] {
  return router.stack.map((layer, i) => readLayer(router, layer, first + i));
}

export function readLayer(router: Router, layer: Layer, position: number): Route {
  const nestings = nestingsOf(layer);
  const prefix = prefixOfPathless(layer);
  const isExpression = typeof layer.path !== "string" || layer.opts.pathAsRegExp === true;
  const pattern = isExpression ? asPattern(prefix) : checkedPattern(layer.path as string);
  // The router reads the prefix of a pathless `use()` as a regular expression, where even a dot matches anything.
  const isLiteral = prefix !== undefined && /^[\w/-]*$/.test(prefix);
  return {
    name: layer.name ?? undefined,
    methods: layer.methods,
    path: `${layer.path}`,
    pattern,
    expression: isExpression && !isLiteral ? layer.regexp : undefined,
    isPrefix: layer.opts.end === false,
    paramNames: [...new Set(layer.paramNames.map(({ name }) => name))],
    stack: layer.stack as Step[],
    handler: layer.stack.at(-1),
    router,
    nestings,
    hosts: [router, ...nestings.map(({ child }) => child)].filter(({ host }) => host),
    position,
    layer,
    matches: (path) => layer.match(path),
    params: (path, earlier = {}) =>
      layer.paramNames.length === 0 ? earlier : layer.params(path, layer.captures(path), earlier),
  };
}

export function nestingsOf(layer: Layer): readonly Nesting[] {
  return (layer.opts[NESTINGS] as Nesting[] | undefined) ?? [];
}

export function originsOf(layer: Layer): readonly Router[] {
  const mounted = (layer.opts[ORIGINS] as Router[] | undefined) ?? [];
  return [...mounted, ...nestingsOf(layer).map(({ child }) => child)];
}

/** The routers' prefix in front of a `router.use()` that was given no path. */
export function prefixOfPathless({ path, opts }: Layer): string | undefined {
  const isPathless = opts.pathAsRegExp && typeof path === "string" && path.endsWith(PREFIX_END);
  return isPathless ? path.slice(0, -PREFIX_END.length) : undefined;
}

/**
 * Reads the values that the path of `router.use()` middleware names, also where the router does not: in other
 * letter case, below a path that must match to its end, and under the prefix of a parent.
 */
export function ownParamsReader({ layer, pattern }: Route): (path: string) => Params {
  const { regexp, keys } = pathToRegexp(pattern ?? "", { end: false });
  if (keys.length === 0) return () => ({});
  const reader = copy(layer, { paramNames: keys });
  return (path) => reader.params(path, regexp.exec(path)?.slice(1) ?? []);
}

/** Whether a function is the one that `router.param()` puts before a layer's own. */
export function isParamLoader(step: Step): boolean {
  return "param" in step;
}

/** A layer or a router with some fields replaced. The app's own stays untouched. */
export function copy<T extends object>(original: T, changes: Partial<T>): T {
  return Object.assign(Object.create(Object.getPrototypeOf(original)), original, changes);
}

/** The text, if path-to-regexp can read it. */
function asPattern(text: string | undefined): string | undefined {
  try {
    return text && parse(text).originalPath;
  } catch {
    return undefined;
  }
}

function checkedPattern(path: string): string {
  if (asPattern(path) !== undefined) return path;
  throw new WaymarkError(
    "invalid-option",
    `A router has the path ${quote(path)}, so it comes from koa-router or an old @koa/router. ` +
      `Run "npm install @koa/router@15", import Router from "@koa/router", ` +
      `and write "/:id?" as "{/:id}" and "/(.*)" as "/*rest".`,
  );
}
