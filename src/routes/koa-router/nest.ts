import type { Layer, Router } from "@koa/router";
import type { Nesting } from "../route.ts";
import { copy, NESTINGS, nestingsOf, ORIGINS, originsOf, prefixOfPathless } from "./layers.ts";

/** Nests as `parent.use(path, child.routes())` does, and notes on each layer where it came from. */
export function nest(parent: Router, child: Router, path: string): Router {
  const nesting: Nesting = { child };
  const mount = path.replace(/\/$/, "");
  const stack = child.stack.map((own) => {
    const layer = withPattern(own, (parent.opts.prefix ?? "") + mount);
    return copy(layer, { opts: { ...layer.opts, [NESTINGS]: [...nestingsOf(layer), nesting] } });
  });
  parent.use(mount, copy(child, { stack }).routes());
  return parent;
}

/** For an argument of `use()`: `child.routes()` with layers that name the child, and anything else as it is. */
export function withOrigin(argument: unknown): unknown {
  if (typeof argument !== "function" || !("router" in argument) || !argument.router) return argument;
  const child = argument.router as Router;
  const stack = child.stack.map((layer) =>
    copy(layer, { opts: { ...layer.opts, [ORIGINS]: [...originsOf(layer), child] } }),
  );
  return copy(child, { stack }).routes();
}

/**
 * Gives a pathless `use()` a pattern. The router would paste the mount path into a regular expression, where
 * optional parts and escapes mean something else, and would add a parameter "rest" below a mount with parameters.
 */
function withPattern(layer: Layer, mount: string): Layer {
  const prefix = prefixOfPathless(layer);
  if (prefix === undefined || mount === "") return layer;
  // The wildcard stays where the router would put it, because an exclusive router chooses by the count of parameters.
  const rest = mount.includes(":") ? "{/*rest}" : "";
  return copy(layer, {
    path: prefix.replace(/\/$/, "") + rest || "/",
    opts: {
      ...layer.opts,
      pathAsRegExp: false,
      strict: false,
      ignoreCaptures: false,
      ignoreWildcardParameter: rest && "rest",
    },
  });
}
