import Router from "@koa/router";
import { HtmlValidate } from "html-validate";
import { anyone, guard, waymark } from "koa-waymark";
import { expect, test } from "vitest";
import { serve } from "../../test/serve.ts";
import { say } from "../../test/site.ts";
import Menu from "../../test/views/menu.marko";
import OwnMenu from "../../test/views/own-menu.marko";
import Page from "../../test/views/page.marko";

const staff = guard("staff", ({ state }) => state.user?.startsWith("staff"));
const menu = [
  { caption: "<Home>", to: "home" },
  {
    name: "top",
    caption: "Top",
    entries: [{ name: "inner", caption: "Inner", entries: [{ caption: "List", to: "list", badge: "<2>" }] }],
  },
  ({ state }) =>
    state.user && {
      name: "own",
      caption: state.user,
      entries: [
        { caption: "Desk", to: "desk", badge: state.user },
        { caption: "Out", href: "https://example.org/?a&b" },
      ],
    },
];

async function site(view, model) {
  const show = () => (ctx) => ctx.view(view, model);
  const router = new Router()
    .get("home", "/", anyone, show())
    .get("list", "/list{/:id}", anyone, show())
    .get("desk", "/desk", staff, say());
  const signIn = (ctx, next) => ((ctx.state.user = ctx.query.user), next());
  return serve([signIn, waymark({ routers: [router], menu })]);
}

test("top-level menus are blocks, deeper ones sub-blocks, and captions are escaped", async () => {
  expect(await (await site(Menu)).text("/list")).toBe(
    '<nav class="way-menu" aria-label="Main" id="menu"><div class=way-menu-blocks>' +
      '<ul><li><a href="/">&lt;Home></a></li></ul>' +
      '<div id=top class="way-menu-block way-menu-active"><h2>Top</h2><ul><li>' +
      '<div id=inner class="way-menu-sub way-menu-active"><h3>Inner</h3><ul><li>' +
      "<a href=/list aria-current=page>List <span class=way-menu-badge>&lt;2></span></a>" +
      "</li></ul></div></li></ul></div></div></nav>",
  );
});

test("a depth limit leaves out menus that have no link left", async () => {
  const html = await (await site(Menu, { depth: 2 })).text("/?user=ann");
  expect([html.includes("Top"), html.includes("Out")]).toEqual([false, true]);
});

test("a heading whose current entry is below the depth limit is marked as the section", async () => {
  const menu = { name: "top", caption: "Top", to: "top", entries: [{ caption: "Home", to: "home" }] };
  const router = new Router()
    .get("home", "/", anyone, (ctx) => ctx.view(Menu, { depth: 1 }))
    .get("top", "/top", anyone, say());
  const { text } = await serve(waymark({ routers: [router], menu }));
  expect(await text("/")).toContain("<h2><a href=/top aria-current=true>Top</a></h2></div>");
});

test("an app can write its own entries", async () => {
  expect(await (await site(OwnMenu)).text("/")).toContain("<h3><b>Inner</b></h3><ul><li><b>List</b></li>");
});

test("reused markup is what each user would have got anew", async () => {
  const [reusing, anew] = [await site(Menu), await site(Menu, { reuse: false })];
  for (const path of ["/", "/list", "/list/1", "/"]) {
    for (const user of ["staff-1x", "staff-2x", "guest-1x", "", "staff-1x"]) {
      expect(await reusing.text(`${path}?user=${user}`)).toBe(await anew.text(`${path}?user=${user}`));
    }
  }
});

test("a page below an entry has its trail and its own title, validates, and needs no script", async () => {
  const html = await (await site(Page, { title: "One <1>" })).text("/list/1?user=staff");
  expect(html).toContain("<title>One &lt;1> · Site</title>");
  expect(html).toContain("<a href=/list aria-current=true>");
  expect(html).toContain(
    "<ol><li>Top</li><li>Inner</li><li><a href=/list>List</a></li><li aria-current=page>One &lt;1></li></ol>",
  );
  expect(html).not.toMatch(/<script|<!--/);
  const report = await new HtmlValidate({ extends: ["html-validate:standard"] }).validateString(html);
  expect(report.results.flatMap(({ messages }) => messages.map(({ message }) => message))).toEqual([]);
});
