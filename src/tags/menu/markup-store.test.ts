import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { MarkupStore, STORED_BLOCKS } from "./markup-store.ts";

// Texts of one length with the same middle and end, so that their fingerprints collide.
const text = fc.constantFrom("a--", "b--");
const { item } = fc.letrec((tie) => ({
  item: fc.record({
    name: fc.option(text, { nil: undefined }),
    caption: text,
    href: text,
    badge: text,
    external: fc.boolean(),
    current: fc.constantFrom(undefined, "section"),
    active: fc.constant(false),
    entries: fc.oneof({ maxDepth: 1 }, fc.constant([]), fc.array(tie("item"), { maxLength: 1 })),
  }),
}));

test("no block ever gets the markup of another", () => {
  const render = vi.fn((items) => JSON.stringify(items));
  const store = new MarkupStore(render);
  const property = fc.property(item, (each) => {
    expect(store.markupOf([each])).toBe(JSON.stringify([each]));
    expect(store.markupOf([structuredClone(each)])).toBe(JSON.stringify([each]));
  });
  fc.assert(property, { numRuns: 3000 });
  expect(render.mock.calls.length).toBeLessThanOrEqual(3000);
});

test("changing an item afterwards does not change what is stored, and the store is bounded", () => {
  const store = new MarkupStore(([{ caption }]) => caption);
  const first = { caption: "a--", entries: [] };
  store.markupOf([first]);
  first.caption = "b--";
  expect(store.markupOf([first])).toBe("b--");
  for (let i = 1; i < STORED_BLOCKS * 2; i++) store.markupOf([{ caption: "x".repeat(i), entries: [] }]);
  expect(store.size).toBe(STORED_BLOCKS);
});
