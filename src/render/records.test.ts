import Handlebars from "handlebars";
import { createRenderer, form, fragment, memoryBus, rowFragments } from "koa-waymark";
import Mustache from "mustache";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { htmxFor, TURBO } from "../../test/fragments.ts";
import { serveLive } from "../../test/live-app.ts";
import { RECORDS, withPrivateFields } from "../../test/records.ts";
import { serveHandler } from "../../test/site.ts";
import Record from "../../test/views/record.marko";
import Slots from "../../test/views/slots.marko";
import Word from "../../test/views/word.marko";
import { LiveTemplate } from "../cli/dev/live-template.ts";

const people = rowFragments("people", Record);
const ROW = "<li id=people-1>Ada</li>";
const JSON_ONLY = { Accept: "application/json" };

describe.each(Object.entries(RECORDS))("a record with %s", (_, record) => {
  test("is a row of a list, a targeted row and a changed row", async () => {
    const ada = record({ id: 1, name: "Ada" });
    const { text } = await serveHandler((ctx) =>
      ctx.query.change
        ? ctx.fragments([people.append(ada)])
        : ctx.view(Slots, { names: ["people"], name: "The page's" }, { fragments: [people.list([ada])] }),
    );
    expect(await text("/")).toBe(`<div id="people">${ROW}</div>`);
    expect(await text("/", htmxFor("people-1"))).toBe(ROW);
    expect(await text("/?change=1", TURBO)).toContain(`<template>${ROW}</template>`);
  });

  test("is a view's model, which its fragments share, and a loader's result", async () => {
    const fragments = [fragment("a", Word), fragment("b", Word, async () => record({ word: "own" }))];
    const model = record({ names: ["a", "b"], word: "shared" });
    const { text } = await serveHandler((ctx) => ctx.view(Slots, model, { fragments }));
    const page = '<div id="a">shared</div><div id="b">own</div>';
    expect([await text("/"), await text("/", htmxFor("a")), await text("/", htmxFor("b"))]).toEqual([
      page,
      "shared",
      "own",
    ]);
    expect(await createRenderer({ routers: [] }).render(Slots, model, { fragments })).toBe(page);
  });

  test("is the model of another engine", async () => {
    const engine = (_, model) =>
      `${Handlebars.compile("{{word}}")(model)} ${Mustache.render("{{word}}", model)}`;
    const views = [{ engine, prefix: "test/views/ejs/", suffix: ".ejs" }];
    const { text } = await serveHandler((ctx) => ctx.view("old", record({ word: "Hi" })), { views });
    expect(await text("/")).toBe("Hi Hi");
  });

  test("gives a data answer the keys that are exposed, and no others", async () => {
    const fragments = [fragment("a", Word, () => record({ word: "Hi", secret: 1 }))];
    const { text } = await serveHandler((ctx) =>
      ctx.view(Word, record({ name: "Ada", pin: 1 }), { fragments, expose: ["name", "word"] }),
    );
    expect(await text("/", JSON_ONLY)).toBe('{"name":"Ada","word":"Hi"}');
  });

  test("gives a message its values", async () => {
    const values = record({ name: "Ada", at: new Date(0) });
    const { text } = await serveHandler(
      (ctx) => void (ctx.body = ctx.t("seen", values, "{name} at {at, time, ::HHmm}")),
      { timeZone: "UTC" },
    );
    expect(await text("/")).toBe("Ada at 00:00");
  });

  test("fills a form as a plain object does", () => {
    const address = z.object({ city: z.string(), note: z.string() }).optional();
    const state = form(z.object({ address })).filled(record({ address: record({ city: "Bern", note: "" }) }));
    expect(state.valuesAt(["address", "city"])).toEqual(["Bern"]);
    expect(state.partsAt(["address"])).toEqual(expect.arrayContaining(["city", "note"]));
    expect(state.blankAt(["address"])).toBeUndefined();
  });
});

class Person {
  id = 1;
  get name() {
    return "Ada";
  }
  get posts() {
    throw new Error("The relation is not loaded.");
  }
}

test("a getter that no template reads does not run, and is no part of an exposed value", async () => {
  const { text, errors } = await serveHandler((ctx) =>
    ctx.view(Slots, { names: ["people"] }, { fragments: [people.list([new Person()])], expose: "people" }),
  );
  expect([await text("/"), await text("/", JSON_ONLY), errors]).toEqual([
    `<div id="people">${ROW}</div>`,
    '[{"id":1}]',
    [],
  ]);
});

test("nor does it run for a row that is sent alone", async () => {
  const { text } = await serveHandler((ctx) => ctx.fragments([people.replace(new Person())]));
  expect(await text("/", TURBO)).toContain(ROW);
});

test("a record reaches the newest version of a template in development", async () => {
  const live = new LiveTemplate({ default: Word }, async () => live.update({ default: Record }));
  const { text } = await serveHandler((ctx) =>
    ctx.view(live.exports.default, withPrivateFields({ word: "old", name: "new" })),
  );
  expect(await text("/")).toBe("old");
  live.isStale = true;
  expect(await text("/")).toBe("<li>new</li>");
});

test("a record with private fields is a link's query", async () => {
  const query = withPrivateFields({ page: 2 });
  const { text } = await serveHandler((ctx) => void (ctx.body = ctx.links.to("home", {}, { query })));
  expect(await text("/")).toBe("/?page=2");
});

test("a record with private fields keeps them as a live change", async () => {
  const bus = memoryBus();
  const { subscribe } = await serveLive(bus, {
    live: () => ({ fragments: ({ row }) => people.append(row) }),
  });
  const stream = await subscribe();
  bus.publish("news", { row: withPrivateFields({ id: 1, name: "Ada" }) });
  expect(await stream.next()).toContain(ROW);
});
