import { flashFragment, fragment } from "koa-waymark";
import { expect, onTestFinished, test, vi } from "vitest";
import WayFlash from "../../components/way-flash.marko";
import { reading } from "../../test/serve.ts";
import { serveHandler } from "../../test/site.ts";
import Page from "../../test/views/forms/flash.marko";
import Slots from "../../test/views/slots.marko";
import Text from "../../test/views/text.marko";

const SHOWN = '<p class="way-flash-success">Saved &lt;b&gt;</p>';

/** A post leaves a message, and `cookie` is what the browser would send next. */
async function start({ held, text = "Saved <b>", ...options } = {}, appOptions = {}) {
  const site = await serveHandler(
    (ctx) => {
      if (ctx.method === "GET" || ctx.method === "HEAD")
        return ctx.view(
          Page,
          { held, title: "t" },
          { fragments: [fragment("part", Text)], expose: ["title"] },
        );
      ctx.flash(ctx.query.text ?? text);
      const part = ctx.query.tag ? fragment("flash", WayFlash, {}, { swap: "replace" }) : flashFragment;
      return ctx.fragments([part], { otherwise: () => ctx.redirectTo("home") });
    },
    options,
    appOptions,
  );
  const setCookie = (await site.request("/", { method: "POST" })).headers.get("Set-Cookie");
  return { ...site, setCookie, cookie: setCookie.split(";")[0] };
}

test("a message survives the redirect under the prefix, and the page that shows it removes it", async () => {
  const { request, cookie, setCookie } = await start({ base: "/app" });
  expect(setCookie).toMatch(/; Path=\/app; Max-Age=60; HttpOnly; SameSite=Lax$/);
  const page = await request("/app/", { headers: { cookie } });
  expect(await page.text()).toContain(SHOWN);
  expect(page.headers.get("Set-Cookie")).toMatch(/^waymark-flash=; Path=\/app; Max-Age=0/);
  expect(page.headers.get("Cache-Control")).toBe("no-store");
});

test("a message that is still waiting is not added again", async () => {
  const { request, cookie } = await start();
  const resent = await request("/", { method: "POST", headers: { cookie } });
  const page = await request("/", { headers: { cookie: resent.headers.get("Set-Cookie") ?? cookie } });
  expect((await page.text()).split(SHOWN)).toHaveLength(2);
});

test("a page whose headers leave before the tag shows it, once", async () => {
  const held = Promise.withResolvers();
  const { request, cookie } = await start({ held: held.promise });
  const page = await request("/", { headers: { cookie } });
  expect(page.headers.get("Set-Cookie")).toContain("Max-Age=0");
  held.resolve();
  expect(await reading(page).rest()).toContain(SHOWN);
});

test.each([
  ["GET", { "HX-Request": "true", "HX-Target": "part" }],
  ["GET", { "X-Sec-Purpose": "prefetch" }],
  ["GET", { "Sec-Purpose": "prefetch;prerender" }],
  ["GET", { Accept: "application/json" }],
  ["HEAD", {}],
])("%s with %j neither shows it nor uses it up", async (method, headers) => {
  const { request, cookie } = await start();
  const response = await request("/", { method, headers: { cookie, ...headers } });
  expect([response.status, response.headers.get("Set-Cookie")]).toEqual([200, null]);
  expect(await response.text()).not.toContain("Saved");
});

test.each(["/", "/?tag=1"])("an answer that shows it needs no cookie: %s", async (path) => {
  const response = await (await start()).request(path, { method: "POST", headers: { "HX-Request": "true" } });
  expect(await response.text()).toContain(SHOWN);
  expect(response.headers.get("Set-Cookie")).toBe(null);
});

test("messages add up until one page shows them", async () => {
  const { request, text, cookie } = await start();
  const both = (await request("/?text=Sent", { method: "POST", headers: { cookie } })).headers
    .get("Set-Cookie")
    .split(";")[0];
  expect(await text("/", { cookie: both })).toContain(`${SHOWN}<p class="way-flash-success">Sent</p>`);
});

test("only a genuine, fresh cookie counts, signed by the secret or else by the app's keys", async () => {
  const [old, current] = ["an old secret, long enough", "a new secret, long enough"];
  const { cookie } = await start({}, { keys: [old] });
  const { text } = await start({ secret: [current, old] });
  expect(await text("/", { cookie })).toContain(SHOWN);
  expect(await text("/", { cookie: cookie.replace("=", "=A") })).not.toContain("Saved");
  expect(await (await start({ secret: current }, { keys: [old] })).text("/", { cookie })).not.toContain(
    "Saved",
  );
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 61_000 });
  onTestFinished(() => vi.useRealTimers());
  expect(await text("/", { cookie })).not.toContain("Saved");
});

test("a long message is shortened to fit the cookie", async () => {
  const { text, cookie, setCookie } = await start({ text: "猫".repeat(5000) });
  expect(setCookie.length).toBeLessThan(4096);
  expect(await text("/", { cookie })).toMatch(/猫{500,}…<\/p>/);
});

test.each([
  [["Saved."], "success", "Saved."],
  [["error", "info"], "info", "error"],
  [["Saved.", "notice"], "notice", "Saved."],
  [["saved", "notice large"], "notice large", "saved"],
  [["error", "Wrong password."], "error", "Wrong password."],
  [["signInError", "Missing credentials"], "signInError", "Missing credentials"],
])("ctx.flash(...%j), in Waymark's order or Passport's, is a %s", async (given, kind, shown) => {
  const { text } = await serveHandler((ctx) => (ctx.flash(...given), ctx.view(WayFlash)));
  expect(await text("/")).toContain(`<p class="way-flash-${kind}">${shown}</p>`);
});

test.each([
  ["a lazy fragment", "/", { "HX-Request": "true", "Waymark-Target": "id=part&slot=div" }],
  ["the page's stream", "/?waymark-live=1", { Accept: "text/event-stream" }],
])(
  "a page's own message is not left for the next page when its handler runs again for %s",
  async (_, path, headers) => {
    const { request } = await serveHandler((ctx) => {
      ctx.flash("Your trial ends soon.");
      const part = fragment("part", Text, { text: "Here" }, { lazy: true, live: "news" });
      return ctx.view(Slots, { names: ["part"] }, { fragments: [part] });
    });
    const response = await request(path, { headers });
    expect([response.status, response.headers.get("Set-Cookie")]).toEqual([200, null]);
  },
);
