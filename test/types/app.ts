import Router from "@koa/router";
import {
  anyOf,
  anyone,
  type CommonLinks,
  createLinks,
  createRouter,
  fragment,
  guard,
  type LinkParams,
  type LinkTo,
  type MenuEntry,
  query,
  type RouteContext,
  type TypedRouter,
  waymark,
} from "koa-waymark";
import * as v from "valibot";
import { z } from "zod";
import Balance from "./balance.marko";
import Member from "./member.marko";

declare module "koa" {
  interface DefaultState {
    user?: { id: number };
  }
}

declare module "koa-waymark" {
  interface Register {
    routes: typeof router | typeof files | typeof lists | typeof shop;
    plainRoutes: `legacy.${string}`;
    defaults: "locale";
    commonLinks: typeof commonLinks;
    messages: typeof english;
  }
  interface ViewGlobals {
    siteName: string;
  }
}

/** Compiles only if the two types are the same, so `any` does not pass. */
declare function same<A, B>(
  ...proof: (<T>() => T extends A ? 1 : 0) extends <T>() => T extends B ? 1 : 0 ? [] : [never]
): void;

const english = { hello: "Hello" };
const member = guard("member", async ({ params }) => (params.id ? { name: "Ann" } : undefined));
const user = guard("user", ({ state }) => state.user);

async function show(ctx: RouteContext<"/members/:id">): Promise<void> {
  const loaded = member.of(ctx);
  same<typeof loaded, { name: string }>();
  const either = anyOf([member, user]).of(ctx);
  same<typeof either, { name: string } | { id: number }>();

  const balance = fragment("balance", Balance, async ({ signal }) => ({ cents: signal.aborted ? 0 : 1 }));
  await ctx.view(Member, { name: "Ann", extra: 1 }, { fragments: [balance] });
  await ctx.view("by/name", { anything: 1 });
  await ctx.fragment(balance, { name: "Ann" });
  await ctx.fragments([balance], { model: { name: "Ann" } });
  // @ts-expect-error the template needs a name
  await ctx.view(Member, {});
  // @ts-expect-error and a model
  await ctx.view(Member);
  // @ts-expect-error the fragment takes its name from the shared model
  await ctx.fragment(balance);
  // @ts-expect-error nobody gives the cents
  await ctx.view(Member, { name: "Ann" }, { fragments: [fragment("balance", Balance)] });
  // @ts-expect-error cents are a number
  fragment("balance", Balance, () => ({ cents: "1" }));

  ctx.links.to("home");
  ctx.links.to("members.show", { id: 7n });
  const record = { id: 7, name: "Ann" };
  ctx.links.to("members.show", record);
  ctx.links.to("teams.member", { team: "a", id: 1 });
  ctx.links.to("old.archive", { version: 2 });
  ctx.links.to("old.archive", { version: 2, year: null });
  ctx.links.to("files", { path: ["a", 1] });
  ctx.links.to("legacy.home", { any: 1 });
  ctx.links.to(show, { id: 1 });
  ctx.links.to({ router: plain, method: "GET" });
  ctx.links.common.start.toUpperCase();
  ctx.t("hello");
  ctx.t("unknown", {}, "Default text");
  // @ts-expect-error no such route
  ctx.links.to("members.shw", { id: 7 });
  // @ts-expect-error no parameters
  ctx.links.to("members.show");
  // @ts-expect-error the nested prefix has one too
  ctx.links.to("old.archive", { year: 2026 });
  // @ts-expect-error only a wildcard takes a list
  ctx.links.to("members.show", { id: [7] });
  // @ts-expect-error a required value cannot be absent
  ctx.redirectTo("members.show", { id: null });
  // @ts-expect-error no such route
  await ctx.forward("nowhere");
  // @ts-expect-error no such route
  await ctx.links.allows("nowhere");
  // @ts-expect-error no such common link
  ctx.links.common.end.toUpperCase();
  // @ts-expect-error no such message
  ctx.t("helo");
}

const archive = createRouter({ prefix: "/archive" }).get(
  "old.archive",
  "{/:year{/:month}}",
  anyone,
  (ctx) => {
    same<typeof ctx.params, { year?: string; month?: string }>();
  },
);

const plain = new Router().get("legacy.home", "/legacy", anyone, (ctx) => {
  ctx.body = ctx.links.to("home");
});

const router = createRouter()
  .get("home", ["/", "/start"], anyone, (ctx) => ctx.redirectTo("members.show", { id: 1 }))
  .get("members.show", "/members/:id", member, show)
  .group("/teams/:team", (team) =>
    team.use(user).post("teams.member", '/:id{.:"file type"}/a\\:b', (ctx) => {
      same<typeof ctx.params, { team: string; id: string; "file type"?: string }>();
    }),
  )
  .nest(archive, "/v:version")
  .nest(plain);

const files = createRouter({ prefix: "/:locale" }).get("files", "/files/*path", anyone, (ctx) => {
  same<typeof ctx.params, { locale: string; path: string }>();
  // @ts-expect-error no such parameter
  ctx.body = ctx.params.id;
});

const paging = query(
  v.object({
    sort: v.optional(v.picklist(["name", "date"]), "name"),
    page: v.optional(v.number(), 1),
    since: v.optional(v.date()),
    tags: v.optional(v.array(v.string()), []),
  }),
);
const coerced = query(z.object({ page: z.coerce.number().default(1) }));

const lists = createRouter()
  .get("list", "/list", anyone, paging, async (ctx) => {
    const values = paging.of(ctx);
    same<typeof values.sort, "name" | "date">();
    same<typeof values.page, number>();
    ctx.links.to("list", {}, { query: { ...values, page: 2, since: new Date(), sort: null }, hash: "top" });
    ctx.redirectTo("team.list", { team: 1 }, { query: { page: 2 }, status: 301 });
    ctx.links.to("home", {}, { query: [["any", "key"]] });
    // @ts-expect-error no such key
    ctx.links.to("list", {}, { query: { pgae: 2 } });
    // @ts-expect-error no such order
    ctx.redirectTo("list", {}, { query: { sort: "age" } });
    // @ts-expect-error a page is a number, also where the schema coerces and the router is nested
    await ctx.forward("team.list", { team: 1 }, { query: { page: "two" } });
    // @ts-expect-error no such key
    await ctx.links.allows("grouped.list", {}, { query: { pgae: 2 } });
  })
  .group("/old", (old) => old.get("grouped.list", "/list", paging, anyone, () => {}))
  .nest(
    createRouter().get("team.list", "/list", anyone, coerced, () => {}),
    "/teams/:team",
  );

// @ts-expect-error the handler wants an id, which this path does not have
createRouter().get("wrong", "/members", anyone, show);

const shop = createRouter({ prefix: "/shop" })
  .nest(createRouter().get("shop.help", "/help", anyone, () => {}))
  .get("shop.list", "", anyone, paging)
  .group("/:item", (item) => item.use(user).get("shop.item", "{/:tab}").post("shop.buy", "/buy"))
  .group("/done", (done) => done.get("shop.done", "", anyone).handle({ "shop.done": () => {} }))
  .handle({
    "shop.list": (ctx) => ctx.redirectTo("shop.item", { item: 1 }),
    "shop.item": (ctx) => {
      same<typeof ctx.params, { item: string; tab?: string }>();
      // @ts-expect-error no such key
      ctx.links.to("shop.list", {}, { query: { pgae: 2 } });
      return ctx.forward("shop.done");
    },
    // @ts-expect-error no such route
    "shop.buy": (ctx) => ctx.redirectTo("shop.hlep"),
  });

const one = createRouter().get("one", "/one", anyone);
// @ts-expect-error its route lacks a handler
one.handle({});
// @ts-expect-error no such route
one.handle({ one: () => {}, two: () => {} });
// @ts-expect-error the handler wants an id, which this path does not have
one.handle({ one: show });
// @ts-expect-error handle() ends the chain
one.handle({ one: () => {} }).get("two", "/two", anyone);

// A type that lists the routes holds however they were added.
const listed: TypedRouter<"", ["one", "/one"] | ["two", "/two"]> = createRouter()
  .nest(one)
  .get("two", "/two", anyone);
const extend = <Prefix extends string, Routes extends readonly [string, string]>(
  given: TypedRouter<Prefix, Routes>,
) => given.get("more", "/more", anyone, () => {});
createLinks(extend(listed.nest(files))).to("files", { path: "a" });

// An app's own helpers can be generic in the target.
function urlOf<Name extends "members.show" | "teams.member">(
  ctx: RouteContext,
  name: Name,
  params: LinkParams<Name>,
) {
  return ctx.links.to(name, params);
}
const hrefOf = <Name extends "home" | "files">(link: LinkTo<Name>): LinkParams<Name> | undefined =>
  link.params;
same<LinkParams<"members.show">, { id: string | number | bigint }>();
same<ReturnType<typeof urlOf>, string>();
hrefOf({ to: "home" });

const commonLinks = { start: (links): string => links.to("home") } satisfies CommonLinks;

const menu: MenuEntry = [
  { caption: "Home", to: "home" },
  { caption: "Elsewhere", href: "https://example.org" },
  ({ state }) =>
    state.user && {
      name: "own",
      caption: ({ t }) => t("hello"),
      entries: [{ caption: "Me", to: "members.show", params: state.user }],
    },
  { caption: "Newest", to: "list", query: { sort: "date" } },
  // @ts-expect-error no such order
  { caption: "Wrong", to: "list", query: { sort: "age" } },
  // @ts-expect-error no such key
  { caption: "Wrong", to: "list", query: { srot: "date" } },
  // @ts-expect-error no such route
  { caption: "Wrong", to: "hom" },
  // @ts-expect-error no parameters
  { caption: "Wrong", to: "members.show" },
];

waymark({ routers: [router, files, plain, shop], menu, commonLinks });
createLinks(archive).to("old.archive");
// @ts-expect-error no such key
createLinks(lists).to("list", {}, { query: { pgae: 2 } });
createLinks(plain).to("anything");
// @ts-expect-error this router has no such route
createLinks([archive, files]).to("home");
