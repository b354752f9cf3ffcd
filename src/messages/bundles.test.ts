import { form, waymark } from "koa-waymark";
import { expect, test } from "vitest";
import * as z from "zod";
import { serveHandler } from "../../test/site.ts";
import Run from "../../test/views/run.marko";

const messages = {
  en: {
    hello: "Hello, {name}",
    items: "{n, plural, =0 {none} one {# item} other {# items}}",
    only: "<b>It's</b>",
    at: "{at, time, short}",
  },
  de: {
    hello: "Hallo, {name}",
    items: "{n, plural, one {# Stück} other {# Stücke}}",
    at: "{at, time, short}",
  },
  "de-CH": { hello: "Grüezi, {name}" },
  fr: {},
};

async function say(language, work, options) {
  const { text, errors } = await serveHandler((ctx) => void (ctx.body = [work(ctx)]), {
    messages,
    ...options,
  });
  return [
    JSON.parse(await text("/", { "Accept-Language": language }))[0].replace(/\s/g, " "),
    ...errors.map(({ code }) => code),
  ];
}

test.each([
  ["de-CH", "hello", { name: "{Ann}" }, "Grüezi, {Ann}"],
  ["de-AT", "hello", { name: "Ann" }, "Hallo, Ann"],
  ["it, de;q=0.5", "hello", { name: "Ann" }, "Hallo, Ann"],
  ["it", "hello", { name: "Ann" }, "Hello, Ann"],
  ["de-CH", "items", { n: 1 }, "1 Stück"],
  ["de", "items", { n: 1200 }, "1.200 Stücke"],
  ["en", "items", { n: 0 }, "none"],
  ["fr", "items", { n: 1.5 }, "1.5 items"],
  ["de", "only", {}, "<b>It's</b>"],
])("in %s, %s with %o is %s", async (language, key, values, expected) => {
  expect(await say(language, (ctx) => ctx.t(key, values))).toEqual([expected]);
});

test("a default text serves a key that no bundle has", async () => {
  expect(await say("de", (ctx) => ctx.t("new", { n: 2 }, "{n} new"))).toEqual(["2 new"]);
});

test("an unknown key or a missing value shows the key, and is reported", async () => {
  expect(await say("en", (ctx) => ctx.t("helo"))).toEqual(["helo", "unknown-message"]);
  expect(await say("en", (ctx) => ctx.t("hello"))).toEqual(["hello", "invalid-message"]);
});

test("a message that does not parse stops the start-up", () => {
  expect(() => waymark({ routers: [], messages: { de: { broken: "{n" } } })).toThrow(
    'The de message "broken" failed',
  );
  expect(() => waymark({ routers: [], messages: { en: { menu: { home: "Home" } } } })).toThrow(
    "bundles are flat",
  );
});

test("a message is text in a template", async () => {
  const { text } = await serveHandler((ctx) => ctx.view(Run, { run: ({ t }) => t("only") }), { messages });
  expect(await text("/")).toBe("<p>&lt;b>It's&lt;/b></p>");
});

test("numbers, money and dates follow the locale and the time zone", async () => {
  const late = new Date("2026-12-17T23:30:00Z");
  const all = ({ format, t }) =>
    [
      format.number(1234.5),
      format.money(-123450, "EUR"),
      format.money(500, "JPY"),
      format.date(late),
      format.date("2026-12-17"),
      t("at", { at: late }),
    ].join(" | ");
  expect(await say("de", all, { timeZone: "Europe/Berlin" })).toEqual([
    "1.234,5 | -1.234,50 € | 500 ¥ | 18.12.2026 | 17.12.2026 | 00:30",
  ]);
  expect(await say("en-US", all, { timeZone: "America/Denver" })).toEqual([
    "1,234.5 | -€1,234.50 | ¥500 | Dec 17, 2026 | Dec 17, 2026 | 4:30 PM",
  ]);
  expect(await say("en", ({ format }) => format.money(900719925474099312n, "EUR"))).toEqual([
    "€9,007,199,254,740,993.12",
  ]);
});

test.each([
  ["money", 12.5, "whole minor units, such as 1250 for €12.50, but got 12.5."],
  ["date", null, "but got null."],
  ["date", "soon", 'but got "soon".'],
])("format.%s refuses %j", async (method, value, message) => {
  const { status, errors } = await serveHandler((ctx) => ctx.format[method](value, "EUR"));
  expect([await status("/"), errors[0].message]).toEqual([500, expect.stringContaining(message)]);
});

test.each([
  ["zh-TW,zh;q=0.9", ["en", "zh", "zh-Hant"], "zh-Hant", "zh-TW"],
  ["zh-HK", ["en", "zh-CN", "zh-TW"], "zh-TW", "zh-TW"],
  ["zh-SG", ["en", "zh-Hant", "zh-Hans"], "zh-Hans", "zh-Hans"],
  ["zh-TW", ["en", "zh-Hans"], "zh-Hans", "zh-Hans"],
  ["sr-ME", ["en", "sr-Cyrl", "sr-Latn"], "sr-Latn", "sr-Latn"],
  ["nb", ["en", "no"], "no", "no"],
  ["es-AR", ["en", "es-ES", "es-419"], "es-419", "es-419"],
  ["en-NZ", ["en", "en-GB"], "en-GB", "en-NZ"],
  ["de-AT, en;q=0.9", ["en", "de"], "de", "de-AT"],
  ["ca, en;q=0.9", ["de", "es", "en"], "en", "en"],
  ["ja", ["de", "en"], "de", "de"],
])("%s among %j takes the bundle %s, and the locale %s", async (wanted, tags, bundle, locale) => {
  const bundles = Object.fromEntries(tags.map((tag) => [tag, { name: tag }]));
  const answer = await say(wanted, (ctx) => `${ctx.t("name")} ${ctx.locale}`, { messages: bundles });
  expect(answer).toEqual([`${bundle} ${locale}`]);
});

test("dates are shown and read in the reader's region, also where the bundle names another", async () => {
  const { request } = await serveHandler(
    async (ctx) => {
      const { day } = (await form(z.object({ day: z.date() })).read(ctx)).values;
      ctx.body = [ctx.locale, ctx.format.date(day), ctx.t("due", { day })];
    },
    { messages: { "en-US": { due: "{day, date, long}" } } },
  );
  const answer = await request("/?day=3/4/2026", { headers: { "Accept-Language": "en-GB" } });
  expect(await answer.json()).toEqual(["en-US", "3 Apr 2026", "3 April 2026"]);
});

test.each(["America/New_York", "Pacific/Kiritimati"])("a day stays that day in %s", async (timeZone) => {
  const day = new Date("2026-06-09");
  const all = ({ format, t }) =>
    [format.date(day), format.date(day, { weekday: "long" }), t("due", { day }, "{day, date, medium}")].join(
      " | ",
    );
  expect(await say("en", all, { timeZone })).toEqual(["Jun 9, 2026 | Tuesday | Jun 9, 2026"]);
});

test("midnight UTC is a moment where its time is shown or was typed, or a zone is named", async () => {
  const at = new Date("2026-06-09T00:00Z");
  const timeZone = "America/New_York";
  const { text } = await serveHandler(
    async (ctx) => {
      const { typed } = (await form(z.object({ typed: z.date() })).read(ctx)).values;
      ctx.body = [
        ctx.format.date(typed),
        ctx.format.date(at.getTime()),
        ctx.format.date(at, { dateStyle: "medium", timeZone }),
        ctx.format.date(at, { dateStyle: "medium", timeStyle: "short" }),
        ctx.t("at", { at }, "{at, date, medium} at {at, time, short}"),
      ].map((shown) => shown.slice(0, 11));
    },
    { timeZone },
  );
  expect(JSON.parse(await text("/?typed=2026-06-08T20:00"))).toEqual(Array(5).fill("Jun 8, 2026"));
});
