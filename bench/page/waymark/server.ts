import { setTimeout } from "node:timers/promises";
import Koa, { type Context } from "koa";
import {
  anyone,
  type Bundle,
  createRouter,
  fragment,
  guard,
  type MenuEntry,
  type MenuInput,
  waymark,
} from "koa-waymark";
import { listen } from "../../harness/listen.ts";
import { groups, type Member, members, menu, type MenuGroup, otherRoutes, summary, users } from "../data.ts";
import Page from "./page.marko";
import Report from "./report.marko";
import Summary from "./summary.marko";

const { ROUTES = "100", MENU_REUSE, MENU } = process.env;
const reuse = MENU_REUSE !== "off";
const isTranslated = MENU === "translated";

const signedIn = guard("signed in", ({ state }) => state.user);
const rights = new Map(groups.map(({ id }) => [id, guard(id, ({ state }) => state.user.rights.has(id))]));

const router = createRouter();
for (const { name, path, right } of otherRoutes(Number(ROUTES))) {
  router.get(name, path, signedIn, rights.get(right)!, showName);
}
router
  .get("members.list", "/members", signedIn, (ctx) => showPage(ctx, () => summary))
  .get("members.show", "/members/:id", signedIn, (ctx) => showName(ctx))
  .get("waiting", "/waiting/:ms", signedIn, (ctx) =>
    showPage(ctx, () => waitForSummary(Number(ctx.params.ms))),
  )
  .get("report", "/report/:rows", anyone, (ctx) => ctx.view(Report, { rows: rows(Number(ctx.params.rows)) }))
  .get("memory", "/memory", anyone, (ctx) => void (ctx.body = process.resourceUsage()));

const app = new Koa();
app.use((ctx, next) => ((ctx.state.user = users.get(ctx.get("Cookie"))), next()));
app.use(
  waymark({ routers: [router], menu: menu.map(toEntry), messages: isTranslated ? bundles() : undefined }),
);
listen(app);

function showPage(ctx: Context, load: () => typeof summary | Promise<typeof summary>): Promise<void> {
  return ctx.view(Page, { members, reuse }, { fragments: [fragment("summary", Summary, load)] });
}

function showName(ctx: Context): void {
  ctx.body = ctx.routerName;
}

async function waitForSummary(ms: number): Promise<typeof summary> {
  return ms === 0 ? summary : setTimeout(ms, summary);
}

async function* rows(count: number): AsyncGenerator<Member> {
  for (let id = 0; id < count; id++) yield { ...members[id % members.length]!, id };
}

function toEntry({ id, caption, pages, groups: inner }: MenuGroup): MenuEntry {
  const links = pages.map((page) => ({
    caption: captionOf(page.name, page.caption),
    to: page.name,
    badge: isTranslated && page.name === "members.list" && countRights,
  }));
  return { name: id, caption: captionOf(id, caption), entries: [...links, ...inner.map(toEntry)] };
}

function captionOf(key: string, text: string): string | ((input: MenuInput) => string) {
  return isTranslated ? ({ t }) => t(key) : text;
}

/** A badge that differs for each of the users. */
function countRights({ state }: MenuInput): number {
  return state.user.rights.size;
}

function bundles(): Record<string, Bundle> {
  const texts = groups.flatMap(({ id, caption, pages }) => [
    [id, caption],
    ...pages.map((page) => [page.name, page.caption]),
  ]);
  return {
    en: Object.fromEntries(texts),
    de: Object.fromEntries(texts.map(([key, text]) => [key, `${text} (de)`])),
  };
}
