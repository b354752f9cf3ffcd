import Router from "@koa/router";
import { anyone, guard, waymark } from "koa-waymark";
import { expect, test } from "vitest";
import { serve } from "../test/serve.ts";
import { say } from "../test/site.ts";
import BareLink from "../test/views/bare-link.marko";
import Link from "../test/views/link.marko";

async function render(model, path = "/") {
  const router = new Router()
    .get("home", "/", anyone, (ctx) => ctx.view(Link, { text: "<Go>", ...model }))
    .get(
      "member",
      "/m/:id",
      guard("own", async ({ params }) => params.id === "1"),
      say(),
    );
  const { text, errors } = await serve(waymark({ routers: [router] }));
  return { html: await text(path), errors };
}

test("it writes the link, its caption and its spare attributes, all escaped", async () => {
  const { html } = await render({
    to: "member",
    params: { id: "a b" },
    query: { x: 1, y: 2 },
    title: '"><b',
  });
  expect(html).toBe(
    '<a href="/m/a%20b?x=1&amp;y=2" class="a b" target="_blank" title="&quot;&gt;&lt;b">&lt;Go></a>',
  );
});

test("a link to the page itself is marked as current", async () => {
  expect((await render({ to: "home", query: { a: 1 } }, "/?a=1&b=2")).html).toContain('aria-current="page"');
  expect((await render({ to: "home", query: { a: 1 } }, "/?a=2")).html).not.toContain("aria-current");
});

test("ifAllowed shows it only when the guards would let the user in", async () => {
  expect((await render({ to: "member", params: { id: 1 }, ifAllowed: true })).html).toContain('href="/m/1"');
  expect((await render({ to: "member", params: { id: 2 }, ifAllowed: true })).html).toBe("");
});

test("stored data that makes no link leaves the caption as text, and is reported", async () => {
  const { html, errors } = await render({ to: "member", params: { id: ".." } });
  expect([html, errors.map(({ code }) => code)]).toEqual(["&lt;Go>", ["dot-segment"]]);
});

test("outside a request it says what to do", () => {
  expect(() => Link.render({ to: "home" }).toString()).toThrow("Render the template with ctx.view()");
});

test("a link with nothing but a caption is escaped too, also where its pattern needs it", async () => {
  const router = new Router()
    .get("home", "/", anyone, (ctx) => ctx.view(BareLink, { ...ctx.query, id: '"&<' }))
    .get("plain", "/m/:id", anyone, say())
    .get("entity", "/q&amp;a/:id", anyone, say());
  const { text } = await serve(waymark({ routers: [router] }));
  expect(await text("/?to=plain")).toBe('<a href="/m/%22%26%3C">&quot;&amp;&lt;</a>');
  expect(await text("/?to=entity")).toBe('<a href="/q&amp;amp;a/%22%26%3C">&quot;&amp;&lt;</a>');
});
