import Router from "@koa/router";
import { guard } from "../../src/index.ts";

const ROUTES_EACH = 20;
const signedIn = guard("signed in", ({ state }) => state.user);

/** Guarded routes, named "area0.page0" and so on, in nested routers of 20. */
export function nestedRoutes(count: number): Router {
  const root = new Router();
  for (let area = 0; area < count / ROUTES_EACH; area++) {
    const router = new Router({ prefix: `/area${area}` });
    for (let page = 0; page < ROUTES_EACH; page++) {
      router.get(`area${area}.page${page}`, `/page${page}/:id`, signedIn, (ctx) => void (ctx.status = 204));
    }
    root.use(router.routes());
  }
  return root;
}
