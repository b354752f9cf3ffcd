import { expect, test } from "vitest";
import { serveHandler } from "../../test/site.ts";

const read = async (headers) => {
  const { text } = await serveHandler((ctx) => {
    const { kind, target, source, prompt, currentUrl, isBoosted, isRestoring } = ctx.client;
    ctx.body = { kind, target, source, prompt, currentUrl, isBoosted, isRestoring };
  });
  return JSON.parse(await text("/?own", headers));
};

test("htmx 2 and htmx 4 read the same", async () => {
  const common = {
    "HX-Request": "true",
    "HX-Current-URL": "http://localhost/list?a=1#top",
    "HX-Prompt": "Ja",
  };
  const expected = {
    kind: "htmx",
    target: "größe",
    source: "go",
    prompt: "Ja",
    currentUrl: "/list?a=1",
    isBoosted: false,
    isRestoring: false,
  };
  expect(
    await read({
      ...common,
      "HX-Target": "gr%C3%B6%C3%9Fe",
      "HX-Target-URI-AutoEncoded": "true",
      "HX-Trigger": "go",
    }),
  ).toEqual(expected);
  expect(await read({ ...common, "HX-Target": "div#gr%C3%B6%C3%9Fe", "HX-Source": "button#go" })).toEqual(
    expected,
  );
});

test("Turbo and plain requests are told apart", async () => {
  expect(await read({ "Turbo-Frame": "list", Referer: "http://localhost/x" })).toMatchObject({
    kind: "turbo",
    target: "list",
    currentUrl: "/x",
  });
  expect(await read({})).toMatchObject({ kind: "plain", currentUrl: "/?own" });
});

test.each(["http://localhost//example.org", "other:/\\example.org", "nonsense", "javascript:go()"])(
  "the current URL %s is not passed on",
  async (url) => {
    expect((await read({ "HX-Request": "true", "HX-Current-URL": url })).currentUrl).toBe("/?own");
  },
);

test("response headers carry any text intact, and add no header", async () => {
  const text = "Привет 👋\r\nX-Extra: 1";
  const { request } = await serveHandler((ctx) => {
    ctx.client.trigger("saved");
    ctx.client.trigger(text, { text });
    ctx.client.pushUrl(`/a%20b?${text}`);
    ctx.client.replaceUrl(false);
    ctx.client.retarget("größe");
    ctx.client.reselect("list");
    ctx.client.reswap("append");
    ctx.client.refresh();
    ctx.client.redirect("/é");
    ctx.client.visit("/é");
    ctx.status = 204;
  });
  const { status, headers } = await request("/");
  expect([status, headers.has("x-extra")]).toEqual([204, false]);
  expect(JSON.parse(headers.get("hx-trigger"))).toEqual({ saved: {}, [text]: { text } });
  expect(decodeURIComponent(headers.get("hx-push-url"))).toBe(`/a b?${text}`);
  expect(Object.fromEntries(headers)).toMatchObject({
    "hx-replace-url": "false",
    "hx-retarget": "#gr\\0000f6\\0000dfe",
    "hx-reselect": "#list",
    "hx-reswap": "beforeend",
    "hx-refresh": "true",
    "hx-redirect": "/%C3%A9",
    "hx-location": '{"path":"/%C3%A9"}',
  });
});

test("the page's nonce is taken from htmx and Turbo only, and only if it is one", async () => {
  const { text } = await serveHandler((ctx) => void (ctx.body = ctx.cspNonce));
  const nonce = "a".repeat(24);
  expect(await text("/", { "HX-Request": "true", "Waymark-Nonce": nonce })).toBe(nonce);
  expect(await text("/", { "Waymark-Nonce": nonce })).not.toBe(nonce);
  expect(await text("/", { "HX-Request": "true", "Waymark-Nonce": `${nonce}' *` })).toMatch(/^[\w-]{24}$/);
});
