import { randomBytes } from "node:crypto";
import { text as readText } from "node:stream/consumers";
import { setImmediate } from "node:timers/promises";
import compress from "koa-compress";
import { fragment } from "koa-waymark";
import { describe, expect, test, vi } from "vitest";
import { reading } from "../../test/serve.ts";
import { serveHandler } from "../../test/site.ts";
import OnlyLate from "../../test/views/only-late.marko";
import Page from "../../test/views/page.marko";
import Report from "../../test/views/report.marko";
import Run from "../../test/views/run.marko";
import Text from "../../test/views/text.marko";

const errorPage = (ctx) => ctx.view(Text, { text: "Error page" });

/** A page whose two fragments wait until the test lets them go. */
async function heldPage({ model, fragmentOptions, ...options } = {}) {
  const holds = { a: Promise.withResolvers(), b: Promise.withResolvers() };
  const signals = {};
  const held = (name) =>
    fragment(
      name,
      Text,
      ({ signal }) => ((signals[name] = signal), holds[name].promise),
      name === "a" ? fragmentOptions : {},
    );
  const handler = (ctx) =>
    ctx.view(Page, { slots: ["a", "b"], ...model }, { fragments: [held("a"), held("b")] });
  return { ...(await serveHandler(handler, { errorPage, ...options })), holds, signals };
}

test("a render that ends at once leaves as one body with a length, under a fresh nonce", async () => {
  const { request } = await serveHandler((ctx) =>
    ctx.view(Page, { slots: ["a"] }, { fragments: [fragment("a", Text, async () => ({ text: "é" }))] }),
  );
  const [first, second] = [await request("/"), await request("/")];
  const html = await first.text();
  expect(Number(first.headers.get("content-length"))).toBe(Buffer.byteLength(html));
  const nonceOf = ({ headers }) =>
    /script-src 'self' 'nonce-([\w-]{24})'/.exec(headers.get("content-security-policy"))[1];
  expect(html).toContain(`nonce="${nonceOf(first)}"`);
  expect(nonceOf(second)).not.toBe(nonceOf(first));
});

test.each(["identity", "gzip", "br"])(
  "with %s, the shell comes first, and slow parts as they finish",
  async (encoding) => {
    const { request, holds, signals } = await heldPage({ before: [compress({ threshold: 0 })] });
    const response = await request("/", { headers: { "Accept-Encoding": encoding } });
    expect(response.headers.get("content-encoding") ?? "identity").toBe(encoding);
    const body = reading(response);
    expect(await body.until("End of shell")).toContain('<div id="a" aria-busy="true">Loading a');
    expect(Object.keys(signals)).toEqual(["a", "b"]);
    holds.b.resolve({ text: "Second" });
    expect(await body.until("Second")).toContain(
      '<template data-slot="b"><p>Second</p></template><script nonce=',
    );
    holds.a.resolve({ text: "First" });
    expect(await body.rest()).toMatch(/Second.*First.*<\/script><\/body><\/html>$/);
  },
);

test("a browser without scripts is asked back once, and then gets its pages in order", async () => {
  const { request, holds } = await heldPage();
  const refresh = /<noscript><meta http-equiv="refresh" content="0; url=([^"]+)">/.exec(
    await reading(await request("/?q=1")).until("End of shell"),
  );
  expect(refresh[1]).toBe("/?q=1&amp;waymark-in-order=1");
  const again = await request("/?q=1&waymark-in-order=1");
  const later = await request("/", { headers: { Cookie: again.headers.getSetCookie()[0].split(";")[0] } });
  holds.a.resolve({ text: "First" });
  holds.b.resolve({ text: "Second" });
  for (const response of [again, later])
    expect(await response.text()).toContain('<div id="a"><p>First</p></div><div id="b"><p>Second</p></div>');
});

describe("before the first byte", () => {
  const fail = () => {
    throw new Error("Failed");
  };

  test.each([
    ["a template", (ctx) => ctx.view(Run, { run: fail })],
    ["a promise in the model", (ctx) => ctx.view(Page, { late: Promise.reject(new Error("Failed")) })],
    ["a promise that all output waits for", (ctx) => ctx.view(OnlyLate, { late: setImmediate().then(fail) })],
    ["a loader", (ctx) => ctx.view(Page, { slots: ["a"] }, { fragments: [fragment("a", Text, fail)] })],
    [
      "an async loader",
      (ctx) => ctx.view(Page, { slots: ["a"] }, { fragments: [fragment("a", Text, async () => fail())] }),
    ],
    [
      "a fragment's template",
      (ctx) => ctx.view(Page, { slots: ["a"] }, { fragments: [fragment("a", Run, { run: fail })] }),
    ],
    ["a partial endpoint", (ctx) => ctx.fragment(fragment("a", Text, async () => fail()))],
    [
      "a report's source",
      (ctx) => ctx.view(Report, { rows: { [Symbol.asyncIterator]: () => ({ next: async () => fail() }) } }),
    ],
  ])("%s that throws gives the error page, with 500", async (_, handler) => {
    const { request, errors } = await serveHandler(handler, { errorPage });
    const response = await request("/");
    expect([response.status, await response.text(), errors.map(({ message }) => message)]).toEqual([
      500,
      "<p>Error page</p>",
      ["Failed"],
    ]);
  });
});

test("outer middleware that loses a connection of its own is not taken for a client that left", async () => {
  const saveSession = async (_, next) => {
    await next();
    throw Object.assign(new Error("The store is gone"), { code: "ECONNRESET" });
  };
  const { status, errors } = await heldPage({ before: [saveSession] });
  expect([await status("/"), errors.map(({ code }) => code)]).toEqual([500, ["ECONNRESET"]]);
});

test("a client that leaves during a whole page, which compression has made a stream, is no error", async () => {
  const closed = Promise.withResolvers();
  const handler = (ctx) => {
    ctx.res.once("close", closed.resolve);
    return ctx.view(Text, { text: randomBytes(16_000_000).toString("base64") });
  };
  const { request, status, errors } = await serveHandler(handler, { before: [compress()] });
  await (await request("/", { headers: { "Accept-Encoding": "gzip" } })).body.cancel();
  await closed.promise;
  await status("/nowhere");
  expect(errors).toEqual([]);
});

describe("after the shell", () => {
  test("a loader that throws shows an error with a retry, the rest completes, and the error fires once", async () => {
    const { request, holds, errors } = await heldPage();
    const body = reading(await request("/?x=1"));
    await body.until("End of shell");
    holds.a.reject(new Error("Secret cause"));
    holds.b.resolve({ text: "Second" });
    const html = await body.rest();
    expect(html).toContain(
      'This part could not be loaded. <a href="/?x=1" hx-get="/?x=1" hx-target="#a" hx-swap="innerHTML" data-way-target="a" data-turbo-stream>Try again</a>',
    );
    expect([html.includes("Second"), html.includes("Secret"), errors.length]).toEqual([true, false, 1]);
  });

  test("a loader that passes its deadline is aborted, and shows the same", async () => {
    const { request, holds, signals, errors } = await heldPage({ fragmentOptions: { deadline: 300 } });
    const body = reading(await request("/"));
    await body.until("could not be loaded");
    holds.a.reject(new Error("Too late to matter"));
    holds.b.resolve({ text: "Second" });
    await body.rest();
    expect([signals.a.aborted, signals.b.aborted, errors.map(({ code }) => code)]).toEqual([
      true,
      false,
      ["fragment-deadline"],
    ]);
  });

  test.each(["identity", "gzip"])(
    "with %s, a page that cannot be completed closes the connection",
    async (encoding) => {
      const late = Promise.withResolvers();
      const { request, errors, signals } = await heldPage({
        model: { late: late.promise },
        before: [compress()],
      });
      const body = reading(await request("/", { headers: { "Accept-Encoding": encoding } }));
      await body.until("Loading b");
      late.reject(new Error("Failed"));
      await expect(body.rest()).rejects.toThrow("terminated");
      await vi.waitFor(() => expect(signals.a.aborted).toBe(true));
      expect(errors.map(({ message }) => message)).toEqual(["Failed"]);
    },
  );

  test.each(["identity", "gzip"])(
    "with %s, a client that leaves aborts the loaders, and is no error",
    async (encoding) => {
      const late = Promise.withResolvers();
      const { request, signals, errors, holds, status } = await heldPage({
        model: { late: late.promise },
        before: [compress()],
      });
      const body = reading(await request("/", { headers: { "Accept-Encoding": encoding } }));
      await body.until("Loading b");
      await body.leave();
      await vi.waitFor(() => expect([signals.a.aborted, signals.b.aborted]).toEqual([true, true]));
      holds.a.reject(signals.a.reason);
      late.reject(signals.a.reason);
      await status("/nowhere");
      expect(errors).toEqual([]);
    },
  );
});

describe("<way-each>", () => {
  const ROWS = 200_000;
  const LINE = "x".repeat(200);

  async function report({ late, before } = {}) {
    const source = { read: 0, isClosed: false };
    async function* rows() {
      try {
        while (source.read < ROWS) yield (source.read++, LINE);
      } finally {
        source.isClosed = true;
      }
    }
    const server = await serveHandler((ctx) => ctx.view(Report, { rows: rows(), late }), { before });
    return { ...server, source };
  }

  /** Resolves when several whole requests go by without another row being read. */
  async function stalled({ source, status }) {
    for (let before = -1; before !== source.read;) {
      before = source.read;
      for (let i = 0; i < 5; i++) await status("/nowhere");
    }
    return source.read;
  }

  test("a slow reader holds the source back, and gets the same bytes", async () => {
    const server = await report();
    const response = await server.open("/").body;
    expect(await stalled(server)).toBeLessThan(ROWS / 2);
    const expected = Array.from({ length: ROWS }, (_, i) => `<tr><td>${i}</td><td>${LINE}</td></tr>`).join(
      "",
    );
    expect((await readText(response)) === `<table>${expected}</table>`).toBe(true);
  });

  test("rows are not piled up behind an earlier part that is still waiting", async () => {
    const late = Promise.withResolvers();
    const server = await report({ late: late.promise });
    const response = server.request("/");
    await vi.waitFor(() => expect(server.source.read).toBeGreaterThan(0));
    expect(await stalled(server)).toBeLessThan(1000);
    late.resolve("");
    await (await response).body.cancel();
  });

  test("a reader that leaves closes the source", async () => {
    const { request, source, errors } = await report({ before: [compress()] });
    await (await request("/")).body.cancel();
    await vi.waitFor(() => expect(source.isClosed).toBe(true));
    expect([source.read < ROWS, errors]).toEqual([true, []]);
  });

  test("rows leave when the source pauses, and an empty source shows its note", async () => {
    const hold = Promise.withResolvers();
    async function* rows() {
      yield "First";
      yield await hold.promise;
    }
    const { request, text } = await serveHandler((ctx) =>
      ctx.view(Report, { rows: ctx.query.none ? [] : rows() }),
    );
    const body = reading(await request("/"));
    await body.until("First");
    hold.resolve("Second");
    expect(await body.rest()).toBe(
      "<table><tr><td>0</td><td>First</td></tr><tr><td>1</td><td>Second</td></tr></table>",
    );
    expect(await text("/?none=1")).toBe("<table><tr><td>Nothing</td></tr></table>");
  });
});
