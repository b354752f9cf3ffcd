import { setTimeout } from "node:timers/promises";
import Koa, { type Context } from "koa";
import { anyone, createRouter, fragment, guard, type MenuEntry, waymark } from "koa-waymark";
import { groups, type Member, members, menu, type MenuGroup, otherRoutes, summary, users } from "../data.ts";
import { listen } from "../../harness/listen.ts";
import Page from "./page.marko";
import Report from "./report.marko";
import Summary from "./summary.marko";

const { ROUTES = "100", MENU_REUSE } = process.env;
const reuse = MENU_REUSE !== "off";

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
app.use(waymark({ routers: [router], menu: menu.map(toEntry) }));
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
  const links = pages.map((page) => ({ caption: page.caption, to: page.name }));
  return { name: id, caption, entries: [...links, ...inner.map(toEntry)] };
}
