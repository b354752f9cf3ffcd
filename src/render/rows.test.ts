import fc from "fast-check";
import { fragment, guard, rowFragments } from "koa-waymark";
import { expect, test } from "vitest";
import { htmxFor, TURBO, word } from "../../test/fragments.ts";
import { serveHandler } from "../../test/site.ts";
import Record from "../../test/views/record.marko";
import Slots from "../../test/views/slots.marko";

const people = rowFragments("people", Record);
const [ada, bob] = [
  { id: 1, name: "Ada" },
  { id: 2, name: "<Bob>" },
];
const pageWith = (list) =>
  serveHandler((ctx) =>
    ctx.view(
      Slots,
      { names: ["people"], as: "ul", emptyFor: "people" },
      { fragments: [list], expose: ["people"] },
    ),
  );

test("a list renders a row for each record, and its records are the data", async () => {
  const { text } = await pageWith(people.list(async () => [ada, bob]));
  expect(await text("/")).toBe(
    '<ul id="people"><li id=people-1>Ada</li><li id=people-2>&lt;Bob></li></ul><p data-way-empty="people" hidden>None</p>',
  );
  expect(JSON.parse(await text("/", { Accept: "application/json" }))).toEqual({ people: [ada, bob] });
});

test("the empty state shows for an empty list, but not for a refused one", async () => {
  expect(await (await pageWith(people.list([]))).text("/")).toBe(
    '<ul id="people"></ul><p data-way-empty="people">None</p>',
  );
  const hidden = await pageWith(
    rowFragments("people", Record, { guard: guard("nobody", () => false) }).list([ada]),
  );
  expect(await hidden.text("/")).toBe('<ul id="people"></ul>');
  expect(await hidden.text("/", htmxFor("people-1"))).toBe("");
});

test("a request that targets a row gets that row, or nothing in its place", async () => {
  const { request } = await pageWith(people.list([ada, bob]));
  for (const [id, markup] of [
    ["people-1", "<li id=people-1>Ada</li>"],
    ["people-9", ""],
  ]) {
    const response = await request("/", { headers: htmxFor(id) });
    expect([response.headers.get("HX-Reswap"), await response.text()]).toEqual(["outerHTML", markup]);
  }
});

test("a handler replaces, adds and removes rows", async () => {
  const changes = [
    people.replace(ada),
    people.append(ada),
    people.prepend(ada),
    people.remove(bob),
    people.remove(3),
  ];
  const { text } = await serveHandler((ctx) => ctx.fragments(changes));
  const streams = [
    ...(await text("/", TURBO)).matchAll(/action="(\w+)" target="(.*?)"><template>(.*?)<\/template>/g),
  ];
  const row = "<li id=people-1>Ada</li>";
  expect(streams.map((match) => match.slice(1))).toEqual([
    ["replace", "people-1", row],
    ["append", "people", row],
    ["prepend", "people", row],
    ["remove", "people-2", ""],
    ["remove", "people-3", ""],
  ]);
});

test("a viewer whom the rows' guard refuses learns nothing of a row that is added or removed", async () => {
  const secret = rowFragments("people", Record, { guard: guard("nobody", () => false) });
  const { text } = await serveHandler((ctx) =>
    ctx.fragments([secret.append(ada), secret.prepend(ada), secret.remove(bob)]),
  );
  expect(await text("/", TURBO)).toBe("");
});

test("any two keys give two ids that need no escaping", () => {
  const byName = rowFragments("people", Record, { key: ({ name }) => name });
  fc.assert(
    fc.property(fc.uniqueArray(fc.string({ unit: "binary" }), { minLength: 2 }), (names) => {
      const ids = names.map((name) => byName.remove({ name }).name);
      expect(new Set(ids).size).toBe(names.length);
      expect(ids.join("")).toMatch(/^[\w-]+$/);
    }),
  );
});

test("a record without a key, and a loader that gives no list, are named", async () => {
  expect(() => people.replace({ name: "Ada" })).toThrow('Give each record an "id"');
  const { status, errors } = await pageWith(people.list(() => ({ rows: [] })));
  expect([await status("/"), errors[0].message]).toEqual([
    500,
    expect.stringContaining("Give a list of records"),
  ]);
});

test("a slot can stand inside a fragment, whether the page or that fragment names it", async () => {
  const nested = fragment("outer", Slots, { names: ["a", "b"] }, { fragments: [word("a", "A")] });
  const { text } = await serveHandler((ctx) =>
    ctx.view(Slots, { names: ["outer"] }, { fragments: [nested, word("b", "B")] }),
  );
  const inner = '<div id="a">A</div><div id="b">B</div>';
  expect(await text("/")).toBe(`<div id="outer">${inner}</div>`);
  expect([await text("/", htmxFor("outer")), await text("/", htmxFor("a"))]).toEqual([inner, "A"]);
});

test("a slot inside a fragment gets that fragment's own, though another has the same name", async () => {
  const card = (id) =>
    fragment(
      `card-${id}`,
      Slots,
      { names: ["body"] },
      { fragments: [word("body", `Text ${id}`, { target: `body-${id}` })] },
    );
  const { text } = await serveHandler((ctx) =>
    ctx.view(Slots, { names: ["card-1", "card-2"] }, { fragments: [card(1), card(2)] }),
  );
  expect(await text("/")).toContain('<div id="card-2"><div id="body-2">Text 2</div></div>');
  expect(await text("/", htmxFor("card-2"))).toBe('<div id="body-2">Text 2</div>');
});

test("fragments that hold each other are an error, not a wait without end", async () => {
  const holding = (name, other) => fragment(name, Slots, async () => ({ names: [other] }));
  const { status, errors } = await serveHandler((ctx) =>
    ctx.view(Slots, { names: ["a"] }, { fragments: [holding("a", "b"), holding("b", "a")] }),
  );
  expect([await status("/"), errors[0].message]).toEqual([
    500,
    expect.stringContaining("stands inside itself"),
  ]);
});
