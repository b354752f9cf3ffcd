// For the type checker: what stays right, and what stays a mistake. Nothing calls these.
import type { Context } from "koa";
import {
  anyone,
  createLinks,
  createRouter,
  type Form,
  type Fragment,
  type LinkParams,
  type LinkTo,
  query,
  type Renderer,
  type RouteName,
  type RouteQuery,
  type RowFragments,
  rowFragments,
  type TypedRouter,
  type ViewOptions,
} from "koa-waymark";
import { expectTypeOf } from "vitest";
import { z } from "zod";
import { office } from "./routes.ts";
import type { Tool } from "./shed.ts";
import { listing } from "./tools-handlers.ts";
import KeyRow from "./views/key-row.marko";
import Reminder from "./views/reminder.marko";

export function linkTypes(ctx: Context): LinkTo<"tools"> {
  expectTypeOf<"health" | "office.key" | "town.search" | "tools.save">().toExtend<RouteName>();
  const params: LinkParams<"office.key"> = { door: "gate" };
  ctx.links.to("office.key", params);
  ctx.links.to("town.search", {}, { query: { tags: ["a"] as const, since: new Date(), free: null } });
  createLinks(office).to("office.till");
  // @ts-expect-error the query has no such key
  ctx.links.to("tools", {}, { query: { srot: "cents" } });
  // @ts-expect-error the schema has no such value
  ctx.redirectTo("tools", {}, { query: { sort: "colour" } });
  // @ts-expect-error a nested route keeps its query
  ctx.links.to("town.search", {}, { query: { free: "yes" } });
  return { to: "tools", query: { page: 2 } };
}

export function routerTypes(): TypedRouter<"/v1", ["ping", "/v1/ping/:id"]> {
  const empty: TypedRouter<"/v1"> = createRouter({ prefix: "/v1" });
  const untyped: TypedRouter = createRouter();
  for (const name of ["a", "b"]) untyped.get(name, `/${name}`, anyone, (ctx) => ctx.redirectTo("tools"));
  return empty.get("ping", "/ping/:id", anyone, async (ctx, next) => {
    expectTypeOf(ctx.params.id).toEqualTypeOf<string>();
    await next();
  });
}

export function queryTypes(ctx: Context): RouteQuery<{ free?: boolean }, { free: boolean }> {
  expectTypeOf(listing.of(ctx).page).toEqualTypeOf<number>();
  expectTypeOf(listing.of(ctx).sort).toEqualTypeOf<"id" | "cents">();
  return query(z.object({ free: z.boolean().default(false) }));
}

export function rowTypes(rows: RowFragments<Tool>, tool: Tool): Fragment[] {
  // @ts-expect-error a record without an id needs a key
  rowFragments("keys", KeyRow);
  // @ts-expect-error the record lacks fields
  rows.append({ id: 1 });
  return [
    rows.list([tool], { lazy: true, guard: anyone, swap: "append", live: "a", share: "a", fragments: [] }),
  ];
}

export async function formTypes(ctx: Context, loan: Form<{ days: number }, { days: number }>): Promise<void> {
  const { draft, redrawn } = await loan.read(ctx);
  expectTypeOf(redrawn).toEqualTypeOf<boolean>();
  expectTypeOf(draft.days ?? 0).toEqualTypeOf<number>();
  loan.filled(draft);
}

export async function viewTypes(renderer: Renderer): Promise<ViewOptions<{ tools: Tool[] }>> {
  expectTypeOf(await renderer.render(Reminder, { id: 1 }, { locale: null })).toEqualTypeOf<string>();
  // @ts-expect-error the template needs a number
  await renderer.render(Reminder, { id: "1" });
  return { expose: "tools", as: "csv", fileName: undefined, formats: {} };
}
