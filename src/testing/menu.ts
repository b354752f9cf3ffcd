import { IncomingMessage, ServerResponse } from "node:http";
import { Socket } from "node:net";
import Koa from "koa";
import { extendContext } from "../app/context.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import type { MenuTree } from "../menus/menu-types.ts";
import { locate } from "../request/prefix.ts";
import { WaymarkRequest } from "../request/request.ts";
import { type Inspectable, siteOf } from "./site-of.ts";

export interface MenuOptions {
  /** The URL of the page that the user is on. By default "/". A whole URL also chooses among routers with a `host`. */
  page?: string;
  locale?: string;
}

/**
 * The menu that a user with this `ctx.state` sees. No request is made, and no middleware runs.
 *
 * ```ts
 * const { entries } = await menuOf(app, { user: { role: "staff" } });
 * entries.map(({ caption }) => caption); // ["Home", "Members"]
 * ```
 * @throws what a guard, a condition or a factory threw, where a page would only hide the entry.
 */
export async function menuOf(
  app: Inspectable,
  state: object = {},
  options: MenuOptions = {},
): Promise<MenuTree> {
  refuseUnknownOptions("menuOf()", options, ["page", "locale"]);
  const { page = "/", locale } = options;
  let site = siteOf(app);
  if (locale) site = { ...site, options: { ...site.options, locale: () => locale } };

  const errors: unknown[] = [];
  const koa = new Koa().on("error", (error) => errors.push(error));
  const req = Object.assign(new IncomingMessage(new Socket()), {
    method: "GET",
    url: page,
    headers: { host: URL.parse(page)?.host },
  });
  const ctx = koa.createContext(req, new ServerResponse(req));
  const { prefix, path } = locate(ctx, site.linkSettings.base);
  const request = new WaymarkRequest(ctx, site, prefix, { path, search: ctx.search });
  request.attach();
  extendContext(ctx);
  Object.assign(ctx, { path, state, params: request.page.params });

  const tree = await request.menu.load();
  if (errors.length > 0) throw errors[0];
  return tree;
}
