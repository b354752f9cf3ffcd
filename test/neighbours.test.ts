// One app with the middleware that teams have, in the order and with the settings of the table in docs/adopting.md.
import { join } from "node:path";
import { bodyParser } from "@koa/bodyparser";
import cors from "@koa/cors";
import ejs from "@koa/ejs";
import etag from "@koa/etag";
import Router from "@koa/router";
import Koa from "koa";
import compress from "koa-compress";
import conditional from "koa-conditional-get";
import helmet from "koa-helmet";
import { KoaPassport } from "koa-passport";
import session from "koa-session";
import views from "koa-views";
import { anyone, fragment, guard, waymark } from "koa-waymark";
import { Strategy } from "passport-local";
import { expect, test } from "vitest";
import WayFlash from "../components/way-flash.marko";
import { listen } from "./live-app.ts";
import { reading, serve } from "./serve.ts";
import Page from "./views/page.marko";
import Text from "./views/text.marko";

const FRIEND = "https://app.example.org";
const TEMPLATES = join(import.meta.dirname, "views/ejs");

async function start({ helmetOptions = { contentSecurityPolicy: false } } = {}) {
  const held = Promise.withResolvers();
  const sessions = new Map();
  const store = {
    get: async (id) => sessions.get(id),
    set: async (id, values) => void sessions.set(id, values),
    destroy: async (id) => void sessions.delete(id),
  };
  const passport = new KoaPassport().use(
    new Strategy((name, password, done) =>
      done(null, password === "right" && { name }, { message: "Wrong password." }),
    ),
  );
  passport.serializeUser(({ name }, done) => done(null, name));
  passport.deserializeUser((name, done) => done(null, { name }));

  const signedIn = guard("signed in", ({ state }) => state.user, {
    otherwise: (ctx) => ctx.redirectTo("form"),
  });
  const greeting = (ctx) =>
    fragment("a", Text, () => held.promise.then(() => ({ text: `For ${ctx.state.user.name}` })));
  const signIn = passport.authenticate("local", {
    successRedirect: "/account",
    failureRedirect: "/",
    failureFlash: true,
  });
  const router = new Router()
    .get("form", "/", anyone, (ctx) => ctx.view(WayFlash))
    .post("/in", anyone, signIn)
    .post("/out", signedIn, (ctx) => {
      ctx.session = null;
      ctx.status = 204;
    })
    .get("account", "/account", signedIn, (ctx) =>
      ctx.view(Page, { slots: ["a"] }, { fragments: [greeting(ctx)] }),
    )
    .get("/events", signedIn, (ctx) => ctx.live({ topic: "news", current: () => greeting(ctx) }))
    .post("/news", anyone, (ctx) => {
      ctx.publish("news");
      ctx.status = 204;
    })
    .get("/rates", anyone, (ctx) => ctx.view(Text, { text: "2%" }, { expose: ["text"] }));

  async function reloadState(ctx) {
    const name = (await store.get(ctx.cookies.get("koa.sess")))?.passport?.user;
    ctx.state.user = name && { name };
  }

  const koa = new Koa({ keys: ["a key for this test"] });
  const app = await serve(
    [
      compress({ threshold: 0 }),
      conditional(),
      etag(),
      helmet(helmetOptions),
      cors({ origin: FRIEND, credentials: true }),
      bodyParser(),
      session({ store }, koa),
      passport.initialize(),
      passport.session(),
      waymark({ routers: [router], reloadState, trustedOrigins: [FRIEND] }),
    ],
    koa,
  );
  const jar = new Map();
  async function request(path, { headers, ...init } = {}) {
    const Cookie = [...jar].map((pair) => pair.join("=")).join("; ");
    const response = await app.request(path, {
      ...init,
      headers: { Cookie, "Accept-Encoding": "gzip", ...headers },
    });
    for (const cookie of response.headers.getSetCookie())
      jar.set(.../^([^=]+)=([^;]*)/.exec(cookie).slice(1));
    return response;
  }
  const signInWith = (password) =>
    request("/in", { method: "POST", body: new URLSearchParams({ username: "Ada", password }) });
  return { request, signInWith, held, errors: app.errors };
}

test("Passport's failure shows as a flash, and its user passes the guard", async () => {
  const { request, signInWith, held, errors } = await start();
  held.resolve();
  expect((await request("/account")).status).toBe(302);
  expect((await signInWith("wrong")).status).toBe(303);
  expect(await (await request("/")).text()).toContain('<p class="way-flash-error">Wrong password.</p>');
  expect((await signInWith("right")).headers.get("Location")).toBe("/account");
  expect([await (await request("/account")).text(), errors]).toEqual([
    expect.stringContaining("For Ada"),
    [],
  ]);
});

test("a page streams through them all, compressed and with everyone's headers", async () => {
  const { request, signInWith, held } = await start();
  await signInWith("right");
  const response = await request("/account", { headers: { Origin: FRIEND } });
  const body = reading(response);
  await body.until("End of shell");
  held.resolve();
  expect(await body.rest()).toContain('<template data-slot="a"><p>For Ada</p>');
  expect(Object.fromEntries(response.headers)).toMatchObject({
    "content-encoding": "gzip",
    "cache-control": "no-store",
    "content-security-policy": expect.stringContaining("'nonce-"),
    "x-content-type-options": "nosniff",
    "access-control-allow-origin": FRIEND,
    vary: expect.stringMatching(/^(?=.*Accept-Encoding)(?=.*Origin)(?=.*HX-Request)/),
  });
});

test("under Helmet's own policy, the slow fragment comes in its place", async () => {
  const { request, signInWith, held } = await start({ helmetOptions: {} });
  await signInWith("right");
  const body = reading(await request("/account"));
  held.resolve();
  expect(await body.rest()).toContain('<div id="a"><p>For Ada</p></div>');
});

test("a live stream passes uncompressed, and ends when its session does", async () => {
  const { request, signInWith, held, errors } = await start();
  held.resolve();
  await signInWith("right");
  const stream = listen(await request("/events", { headers: { Accept: "text/event-stream" } }));
  expect([await stream.texts(), stream.response.headers.get("Content-Encoding")]).toEqual([
    ["For Ada"],
    null,
  ]);
  await request("/out", { method: "POST" });
  await request("/news", { method: "POST" });
  expect([await stream.next(), errors]).toEqual(["waymark-end", []]);
});

test("another origin needs both CORS and trustedOrigins", async () => {
  const { request } = await start();
  const from = (Origin, method, more) =>
    request("/news", { method, headers: { Origin, "Sec-Fetch-Site": "cross-site", ...more } });
  const preflight = await from(FRIEND, "OPTIONS", { "Access-Control-Request-Method": "POST" });
  expect([preflight.status, preflight.headers.get("Access-Control-Allow-Origin")]).toEqual([204, FRIEND]);
  expect([(await from(FRIEND, "POST")).status, (await from("https://other.example", "POST")).status]).toEqual(
    [204, 403],
  );
});

test.each(["application/json", "text/html"])("an unchanged %s answer gets 304", async (Accept) => {
  const { request } = await start();
  const tag = (await request("/rates", { headers: { Accept } })).headers.get("ETag");
  // Otherwise fetch would add "no-cache" to a conditional request.
  const headers = { Accept, "If-None-Match": tag, "Cache-Control": "max-age=0" };
  expect((await request("/rates", { headers })).status).toBe(304);
});

test.each([
  ["@koa/ejs", (koa) => (ejs(koa, { root: TEMPLATES, layout: false, viewExt: "ejs" }), [])],
  ["koa-views", () => [views(TEMPLATES, { extension: "ejs" })]],
])("ctx.render() of %s gets links, texts and the menu, beside ctx.view()", async (_, install) => {
  const router = new Router()
    .get("account", "/account", anyone, (ctx) => ctx.view(Text, { text: "New" }))
    .get("/old", anyone, async (ctx) => {
      await ctx.render("old", { text: "<hx-a >", links: ctx.links, t: ctx.t, menu: await ctx.menu.load() });
    });
  const options = {
    routers: [router],
    menu: [{ caption: "Account", to: "account" }],
    messages: { en: { hello: "Hello" } },
  };
  const koa = new Koa();
  const { request, text } = await serve([...install(koa), waymark(options)], koa);
  const old = await request("/old", { headers: { "HX-Request": "true" } });
  expect((await old.text()).trim()).toBe('<a href="/account" title="&lt;hx-a &gt;">Hello</a><i>Account</i>');
  expect([old.headers.get("Content-Security-Policy"), await text("/account")]).toEqual([null, "<p>New</p>"]);
});
