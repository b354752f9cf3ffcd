import { expect, test, vi } from "vitest";
import { RECORDS, withPrivateFields } from "../../test/records.ts";
import { isLazy, overlay } from "./overlay.ts";

test("plain objects give a plain copy", () => {
  const model = overlay({ a: 1, b: 1 }, Object.assign(Object.create(null), { b: 2, c: 2 }), { c: 3 });
  expect([model, isLazy(model)]).toEqual([{ a: 1, b: 2, c: 3 }, false]);
});

test.each(Object.entries(RECORDS))("a record with %s takes its place among the layers", (_, record) => {
  const inner = overlay({ a: 1, b: 1, none: 1 }, record({ b: 2, c: 2, none: null }));
  const { a, b, c, d, none } = overlay(inner, { c: 3 });
  expect([a, b, c, d, none]).toEqual([1, 2, 3, undefined, null]);
  expect(["b" in inner, Object.hasOwn(inner, "c"), "d" in inner]).toEqual([true, true, false]);
});

test("a getter runs only when it is read", () => {
  const query = vi.fn(() => "posts");
  const model = overlay({}, Object.create(Object.defineProperty({}, "posts", { get: query })), { id: 1 });
  expect([Object.keys(overlay(model, {})), query.mock.calls.length]).toEqual([["id", "posts"], 0]);
  expect(model.posts).toBe("posts");
});

test("a method runs on its own instance, and hides no value of its name", () => {
  class Person {
    #name = "Ada";
    greet(word) {
      return `${word} ${this.#name}`;
    }
    format() {}
  }
  const model = overlay(overlay({ format: "helper" }, new Person()), {});
  expect([model.greet("Hello"), model.format, Object.keys(model)]).toEqual([
    "Hello Ada",
    "helper",
    ["format"],
  ]);
});

test("writing to the model leaves the record as it is", () => {
  const record = withPrivateFields({ name: "Ada" });
  const model = overlay({}, record);
  model.name = "Bob";
  expect([{ ...model }, record.name]).toEqual([{ name: "Bob" }, "Ada"]);
});
