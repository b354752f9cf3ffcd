import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { setImmediate } from "node:timers/promises";
import Koa from "koa";
import { anyone, createRouter, fragment, guard, waymark } from "koa-waymark";
import { createAgent } from "koa-waymark/testing";
import { describe, expect, test } from "vitest";
import Page from "../../test/fixtures/kit/page.marko";
import Rows from "../../test/fixtures/kit/rows.marko";
import { serve } from "../../test/serve.ts";

const rows = (options = {}) => fragment("rows", Rows, { text: "a <b>" }, options);
// A fragment counts as slow once it has taken more than a turn of the event loop.
const slowRows = () =>
  fragment("rows", Rows, () => setImmediate().then(() => setImmediate({ text: "late" })));
const ROW = { html: "<tr><td>a &lt;b></td><td>2</td></tr>", text: "a <b> 2" };
const nobody = guard("nobody", () => false, { otherwise: (ctx) => ctx.redirectTo("page") });

const router = createRouter()
  .get("locked", "/locked", nobody, () => {})
  .use(anyone)
  .get("page", "/page", (ctx) => ctx.view(Page, {}, { fragments: [rows()] }))
  .get("slow", "/slow", (ctx) => ctx.view(Page, {}, { fragments: [slowRows()] }))
  .post("several", "/several", (ctx) => ctx.fragments([rows({ target: "1.ä", swap: "append" }), slowRows()]))
  .get("html", "/html", (ctx) => void Object.assign(ctx, { type: "html", body: ctx.query.is }))
  .get("cookie", "/cookie", (ctx) => void ctx.set("Set-Cookie", ctx.query.is))
  .all("redirect", "/redirect/:status", (ctx) => {
    ctx.status = Number(ctx.params.status);
    ctx.set("Location", ctx.query.to ?? ctx.originalUrl);
  })
  .all("echo", "/echo{/*rest}", async (ctx) => {
    const { kind, target, source, isBoosted } = ctx.client;
    const client = { kind, target, source, isBoosted };
    ctx.body = { client, method: ctx.method, url: ctx.url, headers: ctx.headers, body: await text(ctx.req) };
  });
const app = new Koa().use(waymark({ routers: [router] }));
const agent = () => createAgent(app);
const showing = (html, options) => createAgent(app, options).get(`/html?is=${encodeURIComponent(html)}`);

describe("clients", () => {
  test.each([
    [{}, { kind: "plain", isBoosted: false }],
    [
      { as: "htmx2", target: "строки", source: "b" },
      { kind: "htmx", target: "строки", source: "b", isBoosted: false },
    ],
    [
      { as: "htmx4", target: "строки", source: "b" },
      { kind: "htmx", target: "строки", source: "b", isBoosted: false },
    ],
    [{ as: "htmx4" }, { kind: "htmx", isBoosted: false }],
    [
      { as: "htmx2", boosted: true },
      { kind: "htmx", isBoosted: true },
    ],
    [
      { as: "htmx4", boosted: true },
      { kind: "htmx", isBoosted: true },
    ],
    [{ as: "turbo" }, { kind: "turbo", isBoosted: false }],
    [
      { as: "turbo", target: "t" },
      { kind: "turbo", target: "t", isBoosted: false },
    ],
  ])("the app recognises %j", async (options, client) => {
    expect((await agent().get("/echo", options)).json().client).toEqual(client);
  });

  test("htmx 2 and 4 spell a target differently, and only htmx 2 and 4 put a DELETE's fields in the query", async () => {
    const sent = async (as) =>
      (await agent().request("delete", "/echo", { as, target: "t", fields: { a: 1 } })).json();
    expect(await sent("htmx2")).toMatchObject({
      url: "/echo?a=1",
      headers: { "hx-target": "t", accept: "*/*" },
    });
    expect(await sent("htmx4")).toMatchObject({
      url: "/echo?a=1",
      headers: { "hx-target": "div#t", "hx-request-type": "partial", accept: "text/html" },
    });
    expect(await sent("turbo")).toMatchObject({ url: "/echo", body: "a=1" });
  });

  test("mistakes in the options are named", async () => {
    await expect(agent().get("/", { as: "htmx" })).rejects.toThrow('Did you mean "htmx2"?');
    await expect(agent().get("/", { target: "#t" })).rejects.toThrow('write "t"');
    expect(() => createAgent("localhost:3000")).toThrow("Expected a Koa app or a URL");
  });
});

describe("fragments", () => {
  test.each(["htmx2", "htmx4", "turbo"])("are the same for %s", async (as) => {
    const one = await agent().get("/page", { as, target: "rows" });
    expect(one.fragments).toEqual([{ target: "rows", swap: "update", ...ROW }]);
    const several = await agent().post("/several", {}, { as });
    expect(several.fragments).toMatchObject([
      { target: "1.ä", swap: "append", ...ROW },
      { target: "rows", swap: "update", text: "late 2" },
    ]);
  });

  test("are read from an event stream that ends", async () => {
    const answer = await agent().post("/several", {}, { as: "htmx4", streams: true });
    expect(answer.headers.get("Content-Type")).toContain("text/event-stream");
    expect(answer.fragment("rows").text).toBe("late 2");
    expect(answer.findAll("tr")).toHaveLength(2);
    expect(() => answer.fragment("row")).toThrow('POST /several (200). Did you mean "rows"?');
  });

  test("include out-of-band swaps", async () => {
    const answer = await showing('<p id="a" hx-swap-oob="true">A</p><p hx-swap-oob="beforeend:#b">B</p>');
    expect(answer.fragments).toEqual([
      { target: "a", swap: "replace", html: '<p id="a">A</p>', text: "A" },
      { target: "b", swap: "append", html: "B", text: "B" },
    ]);
  });

  test("a whole page has none", async () => {
    expect((await agent().get("/page", { as: "htmx4", target: "other" })).fragments).toEqual([]);
  });

  test("a slow one is found in its slot", async () => {
    const page = await agent().get("/slow");
    expect(page.body).toContain("data-slot");
    expect(page.text).toBe("O'Neil & Sons late 2 More");
    expect(page.find("#rows").text).toBe("late 2");
  });
});

describe("pages", () => {
  const FORM = `<form method="post" action="/echo" hx-put="/echo/hx" hx-target="#out">
    <input type="hidden" name="token" value="a&amp;b"><input name="who" value="old"><input name="off" disabled>
    <input type="checkbox" name="yes" checked><input type="checkbox" name="no"><input type="file" name="scan">
    <select name="kind"><option>one</option><option value="2" selected>two</option></select>
    <textarea name="note">x &lt; y</textarea>
    <button name="go" value="1">Go</button><button id="other" name="go" value="2" formaction="/echo/2">No</button></form>`;

  test("a failed search quotes the page", async () => {
    const page = await agent().get("/page");
    expect(page.find("a").attributes.href).toBe("/page?a=1&b=2");
    expect([page.has("h1"), page.has("h2")]).toEqual([true, false]);
    expect(() => page.find("h2")).toThrow(
      `Nothing matches "h2" in the answer to GET /page (200). The text there is "O'Neil`,
    );
  });

  test("a click does what that client would", async () => {
    const page = await agent().get("/page");
    expect((await page.click("a")).url).toBe("/page?a=1&b=2");
    expect((await page.click("a", { as: "htmx2" })).fragment("rows")).toMatchObject(ROW);
    await expect(page.click("h1")).rejects.toThrow('sends nothing as "plain"');
  });

  test.each([
    ["htmx2", '<p hx-target="#t"><i hx-get="/echo"></i></p>', { kind: "htmx", target: "t" }],
    ["htmx4", '<p hx-target="#t"><i id="i" hx-get="/echo"></i></p>', { kind: "htmx", target: "i" }],
    ["htmx4", '<p id="p" hx-target:inherited="this"><i hx-get="/echo"></i></p>', { target: "p" }],
    ["htmx4", '<p id="p"><i hx-get="/echo" hx-target="closest p"></i></p>', { target: "p" }],
    ["htmx2", '<p hx-boost="true"><a href="/echo"></a></p>', { kind: "htmx", isBoosted: true }],
    ["htmx2", '<a href="/echo"></a>', { kind: "plain" }],
    ["turbo", '<turbo-frame id="f"><a href="/echo"></a></turbo-frame>', { kind: "turbo", target: "f" }],
    ["turbo", '<p data-turbo="false"><a href="/echo"></a></p>', { kind: "plain" }],
  ])("%s reads %s", async (as, html, client) => {
    const answer = await (await showing(html, { as })).click("i, a");
    expect(answer.json().client).toMatchObject(client);
  });

  test("a form is sent with its hidden and preset values", async () => {
    const page = await showing(FORM);
    const { body, headers } = (await page.submit("form", { who: "Zoë" })).json();
    expect(body).toBe("token=a%26b&yes=on&kind=2&note=x+%3C+y&go=1&who=Zo%C3%AB");
    expect(headers.origin).toBe(`http://${headers.host}`);
    const other = (await page.submit("form", { yes: undefined }, { button: "#other" })).json();
    expect(other).toMatchObject({ url: "/echo/2", body: "token=a%26b&who=old&kind=2&note=x+%3C+y&go=2" });
    const asHtmx = (await page.submit("form", {}, { as: "htmx4" })).json();
    expect(asHtmx).toMatchObject({ method: "PUT", url: "/echo/hx", client: { target: "out" } });
    const withFile = (await page.submit("form", { scan: new File(["ink"], "a.txt") })).json();
    expect(withFile.body).toContain('filename="a.txt"');
    await expect(page.submit("form", { woh: "x" })).rejects.toThrow('Did you mean "who"?');
  });

  test("a form sends the controls that `form` ties to it, and not those tied to another", async () => {
    const page = await showing(`<input name="before" value="1" form="bulk">
      <form id="bulk" method="post" action="/echo"><input name="own" value="2"><input name="away" form="other"></form>
      <form id="other"><input type="checkbox" name="ids" value="7" form="bulk" checked><input name="q"></form>
      <input name="orphan" form="none">
      <button name="do" value="keep" form="bulk">Keep</button>
      <button name="do" value="drop" form="bulk" formaction="/echo/drop" id="drop">Drop</button>`);
    expect((await page.submit("#bulk")).json().body).toBe("before=1&own=2&ids=7&do=keep");
    expect((await page.submit("[name=ids]", { before: "9" }, { button: "#drop" })).json()).toMatchObject({
      url: "/echo/drop",
      body: "own=2&ids=7&do=drop&before=9",
    });
    expect((await page.click("#drop")).json()).toMatchObject({
      url: "/echo/drop",
      body: "before=1&own=2&ids=7&do=drop",
    });
    await expect(page.submit("#bulk", { away: "x" })).rejects.toThrow('no field named "away"');
    await expect(page.submit("#other", {}, { button: "#drop" })).rejects.toThrow('Nothing matches "#drop"');
  });

  test("a GET form replaces the query", async () => {
    const page = await showing('<form action="/echo?old=1"><input name="q"></form>');
    expect((await page.submit("form", { q: "a b" })).url).toBe("/echo?q=a+b");
  });
});

describe("the browser's part", () => {
  test("cookies keep to their path, their expiry and their agent", async () => {
    const user = agent();
    const set = (line) => user.get(`/cookie?is=${encodeURIComponent(line)}`);
    const sent = async (who, path) => (await who.get(path)).json().headers.cookie;
    await set("a=1=1; Path=/");
    await set("b=2; path=/echo/in");
    expect(await sent(user, "/echo/in/side")).toBe("b=2; a=1=1");
    expect(await sent(user, "/echo/inner")).toBe("a=1=1");
    expect(await sent(agent(), "/echo")).toBeUndefined();
    await set("a=; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT");
    expect(user.cookies).toEqual({ b: "2" });
    await set("b=2; Path=/echo/in; Max-Age=0");
    expect(user.cookies).toEqual({});
  });

  test("redirects are followed as a browser follows them", async () => {
    const seen = await agent().post("/redirect/303?to=/echo", { a: 1 });
    expect(seen.json()).toMatchObject({ method: "GET", body: "" });
    expect(seen.redirects).toEqual([{ status: 303, url: "/echo" }]);
    expect((await agent().post("/redirect/307?to=/echo", { a: 1 })).json().body).toBe("a=1");
    expect(await agent().get("/locked", { follow: false })).toMatchObject({ status: 302, location: "/page" });
    expect(await agent().get("/locked", { as: "htmx4" })).toMatchObject({ status: 401, location: "/page" });
    await expect(agent().get("/redirect/302")).rejects.toThrow("was redirected 20 times");
  });

  test("nothing is sent to another origin", async () => {
    let reached = 0;
    const { origin } = await serve(() => reached++);
    expect((await agent().get(`/redirect/302?to=${origin}`)).status).toBe(302);
    await expect(agent().get(origin)).rejects.toThrow("is outside the app");
    expect(reached).toBe(0);
  });

  test("a base URL's path is put before paths that lack it", async () => {
    const { origin } = await serve(waymark({ routers: [router], base: "/fund" }));
    const user = createAgent(`${origin}/fund/`);
    expect([(await user.get("/page")).url, (await user.get("/fund/page")).url]).toEqual([
      "/fund/page",
      "/fund/page",
    ]);
  });
});

describe("an open event stream", () => {
  const open = (options) => {
    const body = new PassThrough();
    const live = Object.assign(new Koa(), { silent: true });
    live.use((ctx) => Object.assign(ctx, { type: "text/event-stream", body }));
    body.write(": hello\n\n");
    return { body, user: createAgent(live, options) };
  };

  test("is read event by event, however it is cut", async () => {
    const { body, user } = open();
    await using events = await user.listen("/");
    body.write('id: 7\r\ndata: <turbo-stream action="remove" target="a">\r');
    const first = events.next();
    body.write("\ndata: </turbo-stream>\r\n\r\nevent: bye\ndata\n\n");
    expect(await first).toMatchObject({
      id: "7",
      name: "message",
      fragments: [{ target: "a", swap: "remove" }],
    });
    expect(await events.next()).toMatchObject({ name: "bye", data: "" });
    body.end();
    await expect(events.next()).rejects.toThrow("ended without another event");
  });

  test("cannot hang a test", async () => {
    await expect(open({ timeout: 500 }).user.get("/")).rejects.toThrow("use listen()");
    const events = await open({ timeout: 500 }).user.listen("/");
    await expect(events.next()).rejects.toThrow("No event came within 500 ms");
  });
});
