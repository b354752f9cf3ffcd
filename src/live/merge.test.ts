import fc from "fast-check";
import { expect, test } from "vitest";
import { merge } from "./merge.ts";

const swaps = ["update", "replace", "append", "prepend", "before", "after", "remove"];
const bursts = fc
  .array(fc.record({ name: fc.constantFrom("a", "b"), swap: fc.constantFrom(...swaps) }))
  .map((fragments) => fragments.map((each, n) => ({ ...each, n })));

/** A page of two elements. Each is its attributes, its children and its siblings. */
function pageAfter(fragments) {
  const element = () => ({ own: "start", children: [], before: [], after: [] });
  const page = { a: element(), b: element() };
  for (const { name, swap, n } of fragments) {
    const target = page[name];
    if (target.own === undefined) continue;
    if (swap === "update") target.children = [n];
    if (swap === "replace") Object.assign(target, { own: n, children: [n] });
    if (swap === "remove") Object.assign(target, { own: undefined, children: [] });
    if (swap === "append") target.children.push(n);
    if (swap === "prepend") target.children.unshift(n);
    if (swap === "before" || swap === "after") target[swap].push(n);
  }
  return page;
}

test("a merged burst leaves the page as the whole burst would", () => {
  fc.assert(fc.property(bursts, (burst) => void expect(pageAfter(merge(burst))).toEqual(pageAfter(burst))));
});

test("a target is updated once and replaced once at most", () => {
  fc.assert(
    fc.property(bursts, (burst) => {
      const kept = merge(burst).filter(({ swap }) => swap === "update" || swap === "replace");
      expect(new Set(kept.map(({ name, swap }) => name + swap)).size).toBe(kept.length);
    }),
  );
});
