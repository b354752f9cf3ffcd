import fc from "fast-check";
import { fragment, waymark } from "koa-waymark";
import { SaxesParser } from "saxes";
import { expect, test, vi } from "vitest";
import { reading } from "../../test/serve.ts";
import { serveHandler } from "../../test/site.ts";
import Text from "../../test/views/text.marko";

const member = (ctx) => {
  ctx.state.user = "state";
  const model = { text: "Ann", hash: "secret", since: new Date(0), tags: Promise.resolve(["a", null]) };
  const fragments = [fragment("balance", Text, async () => ({ cents: 5n, other: 1 }))];
  return ctx.view(Text, model, { fragments, expose: ["text", "since", "tags", "cents", "user", "links"] });
};

test.each([
  [undefined, "text/html"],
  ["text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "text/html"],
  ["application/json", "application/json"],
  ["application/json, text/html", "application/json"],
  ["text/html;q=0.5, application/xml", "application/xml"],
  ["application/xml;q=0.2, application/json;q=0.9", "application/json"],
  ["text/xml", "text/xml"],
  ["text/html;q=0, */*", "application/json"],
])("Accept: %s gives %s", async (accept, type) => {
  const response = await (await serveHandler(member)).request("/", { headers: accept && { Accept: accept } });
  expect(response.headers.get("content-type")).toBe(`${type}; charset=utf-8`);
});

test("only the named keys are exposed, from the handler's and the fragments' models", async () => {
  const { text } = await serveHandler(member);
  expect(await text("/", { Accept: "application/json" })).toBe(
    '{"text":"Ann","since":"1970-01-01T00:00:00.000Z","tags":["a",null],"cents":"5"}',
  );
  expect(await text("/", { Accept: "application/xml" })).toBe(
    '<?xml version="1.0" encoding="UTF-8"?>\n<response><text>Ann</text><since>1970-01-01T00:00:00.000Z</since>' +
      '<tags><item>a</item><item nil="true"></item></tags><cents>5</cents></response>',
  );
});

test("406 when nothing fits, and a view that exposes nothing is HTML only", async () => {
  expect(await (await serveHandler(member)).status("/", { Accept: "text/csv" })).toBe(406);
  expect(
    await (
      await serveHandler((ctx) => ctx.view(Text, { text: "x" }))
    ).status("/", { Accept: "application/json" }),
  ).toBe(406);
});

test("406 when `as` names no format, as it may when it comes from the URL", async () => {
  const { status } = await serveHandler((ctx) => ctx.view(Text, {}, { expose: [], as: ctx.query.as }));
  expect([await status("/?as=csv"), await status("/?as=xml")]).toEqual([406, 200]);
});

test("XML is well formed for any keys and text, and legal text comes back unchanged", async () => {
  let data;
  const { text } = await serveHandler((ctx) => ctx.view(Text, { data }, { expose: ["data"], as: "xml" }));
  const anyText = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({ unit: fc.constantFrom(..."<>&\"']\r\n\t\0:x1 ", "\uD800", "\uFFFF") }),
  );
  const legal = (string) => string.replace(/[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD");
  const property = fc.asyncProperty(anyText, anyText, async (key, value) => {
    data = { [key]: value };
    const read = { key: undefined, value: "" };
    const parser = new SaxesParser({ xmlns: true });
    parser.on("opentag", (tag) => (read.key = tag.attributes.key?.value ?? tag.name));
    parser.on("text", (piece) => (read.value += read.key === undefined ? "" : piece));
    parser.write(await text("/")).close();
    expect(read).toEqual({ key: legal(key), value: legal(value) });
  });
  await fc.assert(property);
});

test("an async iterable is streamed as a list, and closed when the client leaves", async () => {
  const closed = vi.fn();
  async function* rows(count) {
    try {
      for (let id = 0; id < count; id++) yield { id };
    } finally {
      closed();
    }
  }
  const { request, errors } = await serveHandler((ctx) =>
    ctx.view(Text, { rows: rows(Number(ctx.query.n)), n: 1 }, { expose: ["rows", "n"], as: "json" }),
  );
  const whole = await (await request("/?n=10000")).json();
  expect([whole.rows.length, whole.rows.at(-1), whole.n]).toEqual([10_000, { id: 9999 }, 1]);
  const endless = reading(await request("/?n=Infinity"));
  await endless.until('{"id":5000}');
  await endless.leave();
  await vi.waitFor(() => expect(closed).toHaveBeenCalledTimes(2));
  expect(errors).toEqual([]);
});

test.each([
  ["application/json; charset=utf-8", "application/json"],
  ["text/html;charset=UTF-8", "text/html"],
  ['application/xml; charset="utf-8"; q=0.9, text/html; q=0.1', "application/xml"],
])("Accept: %s, which names the charset, gives %s", async (accept, type) => {
  const response = await (await serveHandler(member)).request("/", { headers: { Accept: accept } });
  expect([response.status, response.headers.get("content-type")]).toEqual([200, `${type}; charset=utf-8`]);
});

async function* later(...items) {
  yield* items;
}

/** The answer for one unwrapped value. */
async function answerWith(value, as = "json", options = {}) {
  const { request, errors } = await serveHandler(
    (ctx) => ctx.view(Text, { value }, { expose: "value", as }),
    options,
  );
  const text = await (await request("/")).text();
  return errors[0]?.message ?? text;
}

test("one key is answered unwrapped", async () => {
  expect(await answerWith({ name: "Ann" })).toBe('{"name":"Ann"}');
  expect(await answerWith(later(1, 2))).toBe("[1,2]");
  expect(await answerWith(undefined)).toBe("null");
  expect(await answerWith({ name: "Ann" }, "xml")).toContain("<response><name>Ann</name></response>");
  expect(await answerWith(later(1), "xml")).toContain("<response><item>1</item></response>");
});

test("Maps, Sets, promises and iterators keep their contents at any depth", async () => {
  const hidden = { hash: "secret", toJSON: () => new Set(["shown"]) };
  const row = () => ({
    map: new Map([[7, Promise.resolve(new Set([1n]))]]),
    lists: [later(Promise.resolve("a"), hidden), ["b"].values(), new URLSearchParams("c=d")],
  });
  const expected = { map: { 7: ["1"] }, lists: [["a", ["shown"]], ["b"], [["c", "d"]]] };
  expect(JSON.parse(await answerWith(row()))).toEqual(expected);
  expect(JSON.parse(await answerWith(later(row())))).toEqual([expected]);
  expect(await answerWith({ tags: new Set(["a"]) }, "xml")).toContain("<tags><item>a</item></tags>");
});

test("what JSON.stringify can write is written as it does", async () => {
  let value;
  const { text } = await serveHandler((ctx) => ctx.view(Text, { value }, { expose: "value", as: "json" }));
  const values = fc.anything({
    withDate: true,
    withBoxedValues: true,
    withNullPrototype: true,
    withSparseArray: true,
  });
  const property = fc.asyncProperty(values, async (given) => {
    value = given;
    expect(await text("/")).toBe(JSON.stringify(given) ?? "null");
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a value that cannot be written is an error that names its key", async () => {
  const circle = {};
  circle.friend = Promise.resolve(circle);
  expect(await answerWith(circle)).toContain('under "friend" holds itself');
  expect(await answerWith({ byUser: new Map([[{}, 1]]) })).toContain('The Map under "byUser"');
});

test("an app's format gets plain data, and is chosen by name or by Accept", async () => {
  const lines = { type: "text/x-lines", write: ({ rows }, ctx) => `${ctx.path} ${rows.join()}` };
  const bytes = { type: "application/x-bytes", streams: true, write: ({ rows }) => rows };
  const { request, text } = await serveHandler(
    (ctx) => {
      const rows = later("a", "b");
      return ctx.view(Text, { rows }, { expose: ["rows"], as: ctx.query.as, formats: { bytes } });
    },
    { formats: { lines } },
  );
  const response = await request("/", { headers: { Accept: "text/x-lines" } });
  expect([response.headers.get("content-type"), await response.text()]).toEqual([
    "text/x-lines; charset=utf-8",
    "/ a,b",
  ]);
  const binary = await request("/?as=bytes");
  expect([binary.headers.get("content-type"), await binary.text()]).toEqual(["application/x-bytes", "ab"]);
  expect(await text("/", { Accept: "image/png" })).toContain("text/xml, text/x-lines, application/x-bytes.");
});

test("a format can give bytes, whole or in pieces", async () => {
  const formats = {
    whole: { type: "image/png", write: async () => Uint8Array.of(255, 0) },
    pieces: { type: "image/png", write: () => ["a", Uint8Array.of(255), "b"] },
  };
  const { request } = await serveHandler((ctx) => ctx.view(Text, {}, { expose: [], as: ctx.query.as }), {
    formats,
  });
  expect([...(await (await request("/?as=whole")).bytes())]).toEqual([255, 0]);
  expect([...(await (await request("/?as=pieces")).bytes())]).toEqual([97, 255, 98]);
});

test("a format that is none stops the start-up", () => {
  expect(() => waymark({ routers: [], formats: { yaml: { type: "yaml", write: String } } })).toThrow(
    "formats by name",
  );
});

test.each(["application/json", "image/png"])(
  "the answer to Accept: %s varies, also without a policy",
  async (Accept) => {
    const { request } = await serveHandler(member, { csp: false });
    expect((await request("/", { headers: { Accept } })).headers.get("Vary")).toMatch(/\bAccept(,|$)/);
  },
);
