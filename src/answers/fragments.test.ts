import { fragment, guard, rowFragments } from "koa-waymark";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { word } from "../../test/fragments.ts";
import { reading } from "../../test/serve.ts";
import { codeOf, serveHandler } from "../../test/site.ts";
import Late from "../../test/views/late.marko";
import Page from "../../test/views/page.marko";
import Row from "../../test/views/row.marko";
import Run from "../../test/views/run.marko";
import Text from "../../test/views/text.marko";

const htmx = (headers) => ({ "HX-Request": "true", ...headers });
const TURBO_FORM = { Accept: "text/vnd.turbo-stream.html, text/html" };

describe("a page with fragments", () => {
  async function page(options) {
    const loaders = {
      balance: vi.fn(async () => ({ text: "€5" })),
      activity: vi.fn(() => ({ text: "Paid" })),
    };
    const fragments = [
      fragment("balance", Text, loaders.balance, options),
      fragment("activity", Text, loaders.activity),
    ];
    const server = await serveHandler((ctx) =>
      ctx.view(Page, { slots: ["balance", "activity"] }, { fragments }),
    );
    return { ...server, calls: () => Object.values(loaders).map((loader) => loader.mock.calls.length) };
  }

  test.each([
    htmx({ "HX-Target": "balance" }),
    htmx({ "HX-Target": "div#balance", "HX-Source": "a", "HX-Request-Type": "partial" }),
    htmx({ "HX-Target": "balance", "HX-Boosted": "true" }),
  ])("%o runs that loader alone, and sends that markup alone", async (headers) => {
    const { text, calls } = await page();
    expect([await text("/", headers), calls()]).toEqual(["<p>€5</p>", [1, 0]]);
  });

  test.each([
    {},
    { "HX-Target": "balance" },
    htmx({ "HX-Target": "body" }),
    htmx({ "HX-Target": "other" }),
    htmx({ "HX-Target": "balance", "HX-Source": "a" }),
    htmx({ "HX-Target": "div#balance", "HX-Request-Type": "full" }),
    htmx({ "HX-Target": "balance", "HX-History-Restore-Request": "true" }),
    { "Turbo-Frame": "other" },
  ])("%o gets the whole page", async (headers) => {
    const { text, calls } = await page();
    const html = await text("/", headers);
    expect(html).toMatch(
      /^<!doctype.*<div id="balance"><p>€5<\/p><\/div><div id="activity"><p>Paid<\/p><\/div>.*<\/html>$/,
    );
    expect(calls()).toEqual([1, 1]);
  });

  test("a Turbo frame gets its fragment inside a frame", async () => {
    const { text, calls } = await page();
    expect([await text("/", { "Turbo-Frame": "balance" }), calls()]).toEqual([
      '<turbo-frame id="balance"><p>€5</p></turbo-frame>',
      [1, 0],
    ]);
  });

  test("`with` sends companions along", async () => {
    expect(await (await page({ with: ["activity"] })).text("/", htmx({ "HX-Target": "balance" }))).toBe(
      '<p>€5</p><hx-partial hx-target="#activity" hx-swap="innerHTML"><p>Paid</p></hx-partial>',
    );
  });

  test.for([
    ["is empty", {}, {}, true],
    ["is refused", { guard: guard("nobody", () => false) }, {}, true],
    ["is empty, but only adds", { swap: "append" }, {}, false],
    ["is empty, under a swap of the sender's", {}, { "Waymark-Own-Swap": "true" }, false],
  ])("a fragment that %s, beside its companions", async ([, options, headers, empties]) => {
    const fragments = [
      rowFragments("balance", Row).list([], { with: ["activity"], ...options }),
      fragment("activity", Text, { text: "Paid" }),
    ];
    const { text } = await serveHandler((ctx) => ctx.view(Page, {}, { fragments }));
    expect(await text("/", htmx({ "HX-Target": "balance", ...headers }))).toBe(
      (empties ? '<hx-partial hx-target="#balance" hx-swap="innerHTML"></hx-partial>' : "") +
        '<hx-partial hx-target="#activity" hx-swap="innerHTML"><p>Paid</p></hx-partial>',
    );
  });

  test("every answer varies by each header that could change it", async () => {
    const { request } = await page();
    for (const headers of [
      {},
      htmx({ "HX-Target": "balance" }),
      { "Turbo-Frame": "balance" },
      { Accept: "image/png" },
    ]) {
      const vary = (await request("/", { headers })).headers.get("vary").split(", ");
      expect(vary).toEqual(
        expect.arrayContaining([
          "Accept",
          "HX-Request",
          "HX-Request-Type",
          "HX-Target",
          "HX-History-Restore-Request",
          "Turbo-Frame",
        ]),
      );
    }
  });

  test.each([{}, htmx({ "HX-Target": "balance" })])(
    "HEAD with %o has the same headers, and runs no loader",
    async (headers) => {
      const { request, calls } = await page();
      const describing = (response) =>
        [...response.headers]
          .filter(([name]) => /^(content-(type|security)|vary|hx)/.test(name))
          .map(([name, value]) => [name, value.replace(/nonce-[\w-]+/, "")]);
      const head = await request("/", { method: "HEAD", headers });
      expect([head.status, calls()]).toEqual([200, [0, 0]]);
      expect(describing(head)).toEqual(describing(await request("/", { headers })));
    },
  );

  test("a page that htmx would put into a panel is sent to the body", async () => {
    const { request } = await page();
    const { headers } = await request("/?a=1", {
      headers: htmx({ "HX-Target": "form#other", "HX-Request-Type": "partial" }),
    });
    expect([headers.get("hx-retarget"), headers.get("hx-push-url")]).toEqual(["body", "/?a=1"]);
  });

  test("a slot without a fragment names the choices", async () => {
    const { status, errors } = await serveHandler((ctx) =>
      ctx.view(Page, { slots: ["balanc"] }, { fragments: [fragment("balance", Text)] }),
    );
    expect([await status("/"), errors[0].message]).toEqual([
      500,
      'This view has no fragment named "balanc". Did you mean "balance"?',
    ]);
  });
});

test("a partial endpoint streams its markup in order, with no script", async () => {
  const late = Promise.withResolvers();
  const { request } = await serveHandler((ctx) =>
    ctx.fragment(fragment("part", Late, { late: late.promise })),
  );
  const body = reading(await request("/"));
  expect(await body.until("Start")).toBe("<p>Start</p>");
  late.resolve("Middle");
  expect(await body.rest()).toBe("<p>Start</p><p>Middle</p><p>End</p>");
});

describe("several fragments", () => {
  const answer = (ctx) =>
    ctx.fragments(
      [
        fragment("note", Text),
        fragment("row", Row, async () => ({ text: "Own" }), { target: "1:rows", swap: "append" }),
        fragment("old", Text, {}, { swap: "remove" }),
      ],
      { model: { text: "Shared" }, otherwise: () => ctx.redirectTo("home") },
    );
  const post = async (headers, handler = answer) =>
    (await serveHandler(handler)).request("/", { method: "POST", headers });

  test("go to htmx as partials", async () => {
    expect(await (await post(htmx())).text()).toBe(
      '<hx-partial hx-target="#note" hx-swap="innerHTML"><p>Shared</p></hx-partial>' +
        '<hx-partial hx-target="#\\000031\\00003arows" hx-swap="beforeend"><tr><td>Own</td></tr></hx-partial>' +
        '<hx-partial hx-target="#old" hx-swap="delete"></hx-partial>',
    );
  });

  test("go to Turbo as streams", async () => {
    const response = await post(TURBO_FORM);
    expect(response.headers.get("content-type")).toBe("text/vnd.turbo-stream.html; charset=utf-8");
    expect(await response.text()).toContain(
      '<turbo-stream action="append" target="1:rows"><template><tr><td>Own</td></tr></template></turbo-stream>',
    );
  });

  test("give way to `otherwise` for a plain post", async () => {
    expect((await post({})).status).toBe(303);
  });

  test("are events, each sent when its loader ends, for a client that accepts them", async () => {
    const [slow, failing] = [Promise.withResolvers(), Promise.withResolvers()];
    const { request, errors } = await serveHandler((ctx) =>
      ctx.fragments([
        fragment("slow", Text, () => slow.promise),
        fragment("failing", Text, () => failing.promise),
        fragment("fast", Text, { text: "a\r\nb\rc" }),
      ]),
    );
    const body = reading(await request("/", { headers: htmx({ Accept: "text/html, text/event-stream" }) }));
    expect(await body.until("</hx-partial>\n\n")).toContain(
      'data: <hx-partial hx-target="#fast" hx-swap="innerHTML"><p>a\ndata: b\ndata: c</p>',
    );
    failing.reject(new Error("No data"));
    await body.until("could not be loaded");
    slow.resolve({ text: "At last" });
    expect(await body.rest()).toMatch(/At last<\/p><\/hx-partial>\n\n$/);
    expect(errors).toHaveLength(1);
  });

  test("see the page in the browser as the menu's page", async () => {
    const run = ({ menu }) => menu.title();
    const menu = [
      { caption: "First tab", to: "home", query: { tab: 1 } },
      { caption: "Second tab", to: "home", query: { tab: 2 } },
    ];
    const { text } = await serveHandler((ctx) => ctx.fragments([fragment("menu", Run, { run })]), {
      menu,
      base: "/p",
    });
    expect(await text("/p/?tab=1", htmx({ "HX-Current-URL": "http://localhost/p/?tab=2" }))).toContain(
      "Second tab",
    );
  });
});

test("a partial endpoint that streams varies by the browser's address, which its later links read", async () => {
  const late = new Promise(() => {});
  const { request } = await serveHandler((ctx) => ctx.fragment(fragment("a", Late, { late })));
  expect((await request("/", { headers: htmx() })).headers.get("vary")).toContain("HX-Current-URL");
});

test("a wrong name, swap or deadline is refused", () => {
  const wrongOptions = [{ swap: "innerHTML" }, { target: "#a" }, { deadline: "5s" }, { deadline: 2 ** 31 }];
  const mistakes = [
    () => fragment("#a", Text),
    () => fragment("a b", Text),
    ...wrongOptions.map((options) => () => fragment("a", Text, {}, options)),
  ];
  expect(mistakes.map(codeOf)).toEqual(Array(6).fill("invalid-fragment"));
});

test.each([
  ["a template in place of a fragment", (ctx) => ctx.fragment(Text)],
  ["a fragment in place of a list", (ctx) => ctx.fragments(fragment("a", Text))],
  ["a selector in place of an id", (ctx) => ctx.client.retarget("#a")],
  ["htmx's name for a swap", (ctx) => ctx.client.reswap("outerHTML")],
])("%s is named as the mistake", async (_, handler) => {
  const { status, errors } = await serveHandler(handler);
  expect([await status("/"), errors[0].code]).toEqual([500, "invalid-fragment"]);
});

describe("no rejection is left unhandled, which would end the process", () => {
  const fail = () => JSON.parse("{");
  const failing = async () => fail();
  const [good, bad] = [(model) => fragment("good", Text, model), (model) => fragment("bad", Text, model)];
  const page = (model, options) => (ctx) =>
    ctx.view(Page, {}, { fragments: [good({ text: "x" }), bad(model())], ...options });

  test.each([
    ["one fragment fails at once and another later", 500, (ctx) => ctx.fragments([good(failing), bad(fail)])],
    ["a fragment that is not asked for holds a promise", 200, page(() => ({ text: failing() }))],
    ["a fragment that is not asked for is given a promise", 200, page(failing)],
    [
      "a loader gives a promise that is not exposed",
      200,
      page(() => () => ({ late: failing() }), { as: "json", expose: ["text"] }),
    ],
    ["one fragment's shared model holds a promise", 200, (ctx) => ctx.fragment(good(), { late: failing() })],
    [
      "several fragments' shared model holds a promise",
      200,
      (ctx) => ctx.fragments([good()], { model: { late: failing() } }),
    ],
  ])("when %s", async (_, expected, handler) => {
    const unhandled = vi.fn();
    process.on("unhandledRejection", unhandled);
    onTestFinished(() => process.off("unhandledRejection", unhandled));
    const { status } = await serveHandler(handler);
    expect(await status("/", htmx({ "HX-Target": "good" }))).toBe(expected);
    expect(unhandled).not.toHaveBeenCalled();
  });
});

test("under Turbo too, a partial endpoint's markup goes into the element that the link names", async () => {
  const { text } = await serveHandler((ctx) => ctx.fragment(fragment("balance", Text, { text: "€5" })));
  expect(await text("/", { ...TURBO_FORM, "Waymark-Target": "id=panel" })).toBe(
    '<turbo-stream action="update" target="panel"><template><p>€5</p></template></turbo-stream>',
  );
});

test("a frame gets its fragment from a list that lacks that fragment's companion", async () => {
  const list = word("list", "LIST", { with: ["paging"] });
  const { text } = await serveHandler((ctx) => ctx.fragments([list]));
  expect(await text("/", { "Turbo-Frame": "list" })).toBe('<turbo-frame id="list">LIST</turbo-frame>');
});
