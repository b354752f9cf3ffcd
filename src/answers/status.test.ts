import Router from "@koa/router";
import { anyone, fragment, waymark } from "koa-waymark";
import { expect, test } from "vitest";
import { htmxFor, SCRIPT, TURBO, word } from "../../test/fragments.ts";
import { serve } from "../../test/serve.ts";
import { serveHandler } from "../../test/site.ts";
import Slots from "../../test/views/slots.marko";
import Word from "../../test/views/word.marko";

const slowly = (text) => () => new Promise((resolve) => setTimeout(resolve, 5, text));

test.each([
  ["a page that streams", {}, "text/html"],
  ["an htmx visit", { "HX-Request": "true", "HX-Boosted": "true", ...SCRIPT }, "text/html"],
  ["an htmx fragment", htmxFor("a"), "text/html"],
  ["a Turbo frame", { "Turbo-Frame": "a" }, "text/html"],
  ["a Turbo stream", { ...TURBO, "Waymark-Target": "id=a" }, "text/vnd.turbo-stream.html"],
  ["JSON", { Accept: "application/json" }, "application/json"],
  ["XML", { Accept: "application/xml" }, "application/xml"],
  ["CSV", { Accept: "text/csv" }, "text/csv"],
])("%s has the view's status", async (_, headers, type) => {
  const { request } = await serveHandler(
    (ctx) =>
      ctx.view(
        Slots,
        { names: ["a"] },
        { status: Number(ctx.query.status), fragments: [word("a", slowly("Gone"))], expose: "word" },
      ),
    { errorPage: (ctx) => void (ctx.body = "The error page") },
  );
  for (const method of ["GET", "HEAD", "POST"]) {
    for (const status of [201, 404]) {
      const response = await request(`/?status=${status}`, { method, headers });
      expect([response.status, response.headers.get("Content-Type")]).toEqual([
        status,
        `${type}; charset=utf-8`,
      ]);
      expect(await response.text()).toMatch(method === "HEAD" ? /^$/ : /Gone/);
    }
  }
});

test("an error's status is not hidden behind a 406", async () => {
  const { status } = await serveHandler((ctx) => ctx.view(Word, {}, { status: Number(ctx.query.status) }));
  const json = { Accept: "application/json" };
  expect([await status("/?status=404", json), await status("/?status=201", json)]).toEqual([404, 406]);
});

test("a forward keeps the status, and the error page can choose its own", async () => {
  const router = new Router()
    .get("old", "/old", anyone, (ctx) => ctx.view("forward:gone", {}, { status: 410 }))
    .get("gone", "/gone", anyone, (ctx) => ctx.view(Word, { word: "Gone" }));
  const errorPage = (ctx) => ctx.view(Word, { word: "Later" }, { status: 503 });
  const { status, text } = await serve(waymark({ routers: [router], errorPage }));
  expect([await status("/old"), await text("/old"), await status("/nowhere")]).toEqual([410, "Gone", 503]);
});

test("the stream of a page with a status is no failure", async () => {
  const fragments = [fragment("a", Word, {}, { live: "news" })];
  const { status } = await serveHandler((ctx) =>
    ctx.view(Slots, { names: ["a"] }, { status: 404, fragments }),
  );
  expect(await status("/?waymark-live=1", { Accept: "text/event-stream" })).toBe(200);
});

test.each([
  ["404", '"404", which is no whole number from 200 to 599'],
  [101, "no whole number from 200 to 599"],
  [600, "no whole number from 200 to 599"],
  [null, "no whole number from 200 to 599"],
  [204, "has no body"],
  [304, "has no body"],
  [302, 'is for a "redirect:" view'],
])("the status %o is refused", async (status, message) => {
  const site = await serveHandler((ctx) => ctx.view(Word, {}, { status }));
  expect([await site.status("/"), site.errors[0].message]).toEqual([500, expect.stringContaining(message)]);
});
