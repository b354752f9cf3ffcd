// The type checker wants a name for the inferred type of each export, which it can lack only in an installed app.
import type { Context } from "koa";
import * as way from "koa-waymark";
import { redisBus } from "koa-waymark/redis";
import { assets, fileRoutes } from "koa-waymark/run";
import * as kit from "koa-waymark/testing";
import plugin from "koa-waymark/vite";
import * as v from "valibot";
import Balance from "./balance.marko";

/** Its type spells out the arguments and the result of each function in an object. */
declare function signatures<T>(object: T): {
  [Key in keyof T]: T[Key] extends (...args: infer Args) => infer Result ? [Args, Awaited<Result>] : T[Key];
};
declare const ctx: Context;

export const entries = signatures({ ...way, ...kit, assets, fileRoutes, plugin, redisBus });
export const members = signatures(ctx as way.WaymarkContext);
export const { to, allows } = ctx.links;
export const { view, redirectTo, forward } = ctx;

export const paging = way.query(v.object({ page: v.optional(v.number(), 1) }));
export const chain = way.createRouter().get("paged", "/paged/:id", way.anyone, paging);
export const router = chain.handle({ paged: () => {} });
export const { get, nest, group, handle } = chain;
export const links = way.createLinks(router);

export const contact = way.form(v.object({ name: v.string(), tags: v.array(v.object({ at: v.date() })) }));
export const readValid = async () => {
  const sent = await contact.read(ctx);
  return sent.valid ? { sent, draft: sent.draft, reject: sent.reject } : undefined;
};

export const balance = way.fragment("balance", Balance, () => ({ cents: 1 }));
export const rows = signatures(way.rowFragments("rows", Balance, { key: ({ name }) => name }));
export const urlOf = <Target extends way.LinkTarget>(link: way.LinkTo<Target>) => [link.query, link.params];
export const submenus = (entry: way.MenuEntry) => (entry && "entries" in entry ? entry : undefined);
export const answer = signatures(await kit.createAgent("http://127.0.0.1").get("/"));
