import { Router, type RouterMiddleware, type RouterOptions } from "@koa/router";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { handle, ownRoutesOf } from "./koa-router/handle.ts";
import { asRouter } from "./koa-router/layers.ts";
import { nest, withOrigin } from "./koa-router/nest.ts";
import type { AnyRouter } from "./route.ts";
import type { TypedRouter } from "./router-types.ts";

/**
 * Makes a typed router. It takes the options of @koa/router, and is one.
 *
 * ```ts
 * const router = createRouter({ prefix: "/members" })
 *   .get("members.show", "/:id", staff)
 *   .handle({
 *     "members.show": (ctx) => ctx.view(Member, { id: ctx.params.id }), // ctx.params.ib is a type error
 *   });
 * ```
 */
export function createRouter<Prefix extends string = "">(
  options: RouterOptions & { prefix?: Prefix } = {},
): TypedRouter<Prefix> {
  const router: Router = new Router({ ...options });
  const own = ownRoutesOf(router);
  for (const method of ["get", "post", "put", "patch", "delete", "all"] as const) {
    const add = router[method].bind(router) as (
      name: string,
      path: string,
      ...stack: RouterMiddleware[]
    ) => void;
    router[method] = ((name: string, paths: string | string[], ...stack: RouterMiddleware[]) => {
      const start = router.stack.length;
      for (const path of [paths].flat()) add(name, checkPath(name, path), ...stack);
      own.push({ name, start, end: router.stack.length });
      return router;
    }) as Router["get"];
  }
  const use = router.use.bind(router) as (...args: unknown[]) => Router;
  router.use = (...args: unknown[]) => use(...args.map(withOrigin));
  router.nest = (child: Router, path = "") => nest(router, asRouter(child), path);
  router.group = (path: string, declare: (child: AnyRouter) => unknown) => {
    const child = createRouter({ sensitive: options.sensitive, strict: options.strict });
    declare(child);
    const offset = router.stack.length;
    for (const { name, start, end } of ownRoutesOf(asRouter(child)))
      own.push({ name, start: start + offset, end: end + offset });
    return nest(router, asRouter(child), path);
  };
  router.handle = (handlers: Record<string, unknown>) => handle(router, handlers);
  return router as unknown as TypedRouter<Prefix>;
}

function checkPath(name: string, path: unknown): string {
  // The router cannot match an empty path, and reads "/" below a prefix as the prefix itself.
  if (typeof path === "string" && !/^[\w:]/.test(path)) return path || "/";
  throw new WaymarkError(
    "invalid-option",
    `A typed route takes a name and then a path from its slash on, but ${quote(name)} is followed by ${quote(path)}. ` +
      `Write router.get("members.show", "/members/:id", guard, handler).`,
  );
}
