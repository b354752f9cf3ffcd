import { anyone, createRouter, fragment, waymark } from "koa-waymark";
import { describe, expect, test } from "vitest";
import { serve } from "../../test/serve.ts";
import { serveHandler } from "../../test/site.ts";
import Page from "../../test/views/page.marko";
import Row from "../../test/views/row.marko";

const SCRIPT = { "HX-Request": "true", "Waymark-Nonce": "n".repeat(24) };

describe("a redirect that the browser script has asked to be told of", () => {
  const redirectTo = async (
    location,
    { status = 302, method = "POST", headers = { "Waymark-Redirects": "true" } } = {},
  ) => {
    const { request, origin } = await serveHandler((ctx) => {
      ctx.status = status;
      ctx.set("Location", location.replace("OWN", origin));
    });
    const answer = await request("/", { method, headers: { ...SCRIPT, ...headers } });
    return [answer.status, answer.headers.get("Waymark-Location"), answer.headers.has("Waymark-Repeat")];
  };

  test.each(["https://pay.example/a?b", "//pay.example", "/notes#new", "mailto:a@example.org"])(
    "names %s",
    async (url) => {
      expect(await redirectTo(url)).toEqual([204, url, false]);
    },
  );

  test.each(["/notes", "OWN/notes", "javascript:alert(1)", " JavaScript:alert(1)#", "data:text/html,a"])(
    "stays a redirect to %s",
    async (url) => expect(await redirectTo(url)).toEqual([303, null, false]),
  );

  test("says when the fields have to be posted again", async () => {
    expect(await redirectTo("https://pay.example", { status: 307 })).toEqual([
      204,
      "https://pay.example",
      true,
    ]);
    expect(await redirectTo("https://pay.example", { status: 307, method: "GET" })).toEqual([
      204,
      "https://pay.example",
      false,
    ]);
    expect(await redirectTo("/notes#new", { status: 307 })).toEqual([307, null, false]);
  });

  test("stays a redirect for any other request", async () => {
    expect(await redirectTo("https://pay.example", { headers: {} })).toEqual([303, null, false]);
  });
});

test.each([
  ["change /shop/ä", true],
  ["read /shop/other", true],
  ["read /shop/%C3%A4", false],
  ["read /shop/%c3%a4/", false],
])("behind a proxy, a fragment's request that began as %s gets the whole page: %s", async (sent, isWhole) => {
  const fragments = [fragment("part", Row, { text: "Part" })];
  const router = createRouter().get("item", "/:name", anyone, (ctx) =>
    ctx.view(Page, { slots: ["part"] }, { fragments }),
  );
  const { text } = await serve(waymark({ routers: [router], base: "/shop" }));
  const html = await text("/%C3%A4", {
    ...SCRIPT,
    "HX-Target": "part",
    "Waymark-Sent": sent.replace("ä", "%C3%A4"),
  });
  expect(html.includes("<html")).toBe(isWhole);
});

describe("a page with an ETag", () => {
  const conditional = async (ctx, next) => {
    await next();
    if (ctx.fresh) ctx.status = 304;
  };
  const start = async () => {
    const { request } = await serveHandler(
      (ctx) => {
        if (ctx.method === "POST") {
          ctx.flash("Saved.");
          return ctx.redirect("/");
        }
        ctx.etag = "one";
        return ctx.view(Page, { slots: [] });
      },
      { before: [conditional] },
    );
    // Without a Cache-Control of its own, fetch adds one that forbids a 304.
    return (headers, method) =>
      request("/", { method, headers: { "Cache-Control": "max-age=0", ...headers } });
  };

  test("keeps its stored policy at a 304, and gets a new one with a 200", async () => {
    const ask = await start();
    const seen = async (tag) => {
      const { status, headers } = await ask({ "If-None-Match": tag });
      return [status, headers.has("Content-Security-Policy")];
    };
    expect([await seen('"one"'), await seen('"two"')]).toEqual([
      [304, false],
      [200, true],
    ]);
  });

  test("is revalidated only against markup that was made for the same page and target", async () => {
    const ask = await start();
    const swapped = (await ask(SCRIPT)).headers.get("ETag");
    const status = async (tag, headers) => (await ask({ ...headers, "If-None-Match": tag })).status;
    expect(await status(swapped, SCRIPT)).toBe(304);
    expect(await status(swapped, {})).toBe(200);
    expect(await status('"one"', SCRIPT)).toBe(200);
    expect(await status(swapped, { ...SCRIPT, "HX-Target": "part" })).toBe(200);
    expect(await status(swapped, { ...SCRIPT, "Waymark-Target": "id=part&slot=div" })).toBe(200);
    expect(await status(swapped, { ...SCRIPT, "Waymark-Nonce": "m".repeat(24) })).toBe(200);
  });

  test("is sent whole while a flash is waiting", async () => {
    const ask = await start();
    const [cookie] = (await ask({}, "POST")).headers.get("Set-Cookie").split(";");
    expect((await ask({ cookie, "If-None-Match": '"one"' })).status).toBe(200);
  });
});

test.each([
  [{ "X-Sec-Purpose": "prefetch" }, 302],
  [{ "HX-Preloaded": "true" }, 302],
  [{ "Sec-Purpose": "prefetch;prerender" }, 503],
])("a prefetch with %j leaves no flash, and is not used again", async (headers, status) => {
  const { request } = await serveHandler((ctx) => {
    ctx.flash("Sign in first.");
    ctx.redirect("/sign-in");
  });
  const answer = await request("/", { headers });
  expect([answer.status, answer.headers.get("Set-Cookie"), answer.headers.get("Cache-Control")]).toEqual([
    status,
    null,
    "no-store",
  ]);
});
