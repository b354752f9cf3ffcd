import { anyone, createRouter, form, query, waymark } from "koa-waymark";
import * as v from "valibot";
import { expect, test, vi } from "vitest";
import { serveForm } from "../../test/forms.ts";
import { serve } from "../../test/serve.ts";
import { serveHandler } from "../../test/site.ts";
import Noted from "../../test/views/forms/noted.marko";
import { Reader } from "./dates/readings.ts";

const LOCALES = ["de", "en", "de-AT", "de-CH", "de-LU"];
const schema = v.object({
  items: v.array(v.object({ count: v.number(), scan: v.optional(v.file()) })),
  at: v.array(v.date()),
  by: v.record(v.string(), v.string()),
});
const times = (count, pair) => Array.from({ length: count }, (_, i) => pair(i)).join("&");

/** The page that answers a body. `change` gets the form first. */
async function pageFor(body, change = () => {}) {
  const { request } = await serveHandler(async (ctx) => {
    const sent = await form(schema).read(ctx);
    change(sent);
    await ctx.view(Noted, { form: sent });
  });
  return (await request("/", { method: "POST", body: new URLSearchParams(body) })).text();
}

test.each([
  [4, 400, "more than 4 locales", (i) => `waymark-locale:at=${LOCALES[i]}`],
  [10, 413, "more than 10 fields", (i) => `waymark-blank:items[${i}]=spare`],
  [10, 413, "more than 10 fields", (i) => `waymark-locale:items]${i}]count=en`],
  [10, 413, "more than 10 fields", (i) => `waymark-preset:by.key${i}=[]`],
])("a form may have %i of these notes, and one more gives %i: %s", async (most, status, message, note) => {
  const { send } = await serveForm(schema, { limits: { fields: 10 } });
  expect((await send(times(most, note))).status).toBe(200);
  expect(await send(times(most + 1, note))).toMatchObject({ status, text: expect.stringContaining(message) });
});

test("a note on moments has a length", async () => {
  const { send } = await serveForm(schema);
  const status = async (length) => (await send(`waymark-moment:at=${"a".repeat(length)}`)).status;
  expect([await status(2500), await status(2501)]).toEqual([200, 400]);
});

test("a note comes back once at most, and not if it means nothing", async () => {
  const page = await pageFor("waymark-preset:at=PRESET&waymark-moment:at=MOMENT&waymark-blank:at=BLANK");
  expect(page.match(/PRESET|MOMENT|BLANK/g)).toEqual(["MOMENT", "PRESET"]);
});

test("the tags look at each error a few times, however many rows there are", async () => {
  let looks = 0;
  const watch = ({ errors }) => {
    for (const [i, { field, message }] of errors.entries())
      errors[i] = Object.defineProperty({ message }, "field", { get: () => (looks++, field) });
  };
  const page = await pageFor(
    times(200, (i) => `items[${i}].count=x`),
    watch,
  );
  expect(page).toContain(
    '<a href="#f-items-199-count" data-turbo="false" hx-boost="false">Count: Enter a number',
  );
  expect(looks).toBeLessThanOrEqual(200 * 3);
});

async function serveQuery(fields, answer) {
  const listing = query(fields);
  const handler = (ctx) => void (ctx.body = answer(ctx, listing.of(ctx)));
  return serve(waymark({ routers: [createRouter().get("list", "/", anyone, listing, handler)] }));
}

test("in a query, a value in a fifth locale falls back", async () => {
  const { text } = await serveQuery(v.record(v.string(), v.number()), (_, values) => values);
  const search = times(5, (i) => `n${i}=1&waymark-locale:n${i}=${LOCALES[i]}`);
  expect(JSON.parse(await text(`/?${search}&plain=2`))).toEqual({ n0: 1, n1: 1, n2: 1, n3: 1, plain: 2 });
});

test("the links of a page read its query's dates once between them", async () => {
  const nextDay = v.transform((date) => (date.setUTCDate(date.getUTCDate() + 1), date));
  const fields = v.object({
    on: v.optional(v.array(v.pipe(v.date(), nextDay))),
    page: v.optional(v.number(), 1),
  });
  const { text } = await serveQuery(fields, ({ links }) =>
    [1, 2, 3, 1].map((page) => links.current({ page })),
  );
  using readings = vi.spyOn(Reader.prototype, "dates");
  const url = "/?on=4+Mar+2026&on=5+Mar+2026";
  expect(JSON.parse(await text(url))).toEqual([url, `${url}&page=2`, `${url}&page=3`, url]);
  expect(readings).toHaveBeenCalledTimes(2 + 2);
});
