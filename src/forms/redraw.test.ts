import { form } from "koa-waymark";
import { createAgent } from "koa-waymark/testing";
import { parse } from "node-html-parser";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { PARSERS } from "../../test/forms.ts";
import { serveHandler } from "../../test/site.ts";
import Changing from "../../test/views/forms/changing.marko";

const phones = ["1", "2", "3"].map((number) => ({ kind: "work", number }));

const press = (page, button, changes = {}) => page.submit("form", changes, { button });
const all = (page, selector, name) =>
  parse(page.body)
    .querySelectorAll(selector)
    .map((each) => each.getAttribute(name) ?? "");
const numbers = (page) => all(page, "[type=text][name^=phones]", "value");
const focused = (page) => all(page, "[autofocus]", "name");

describe.each(Object.entries(PARSERS))("behind %s", (_, { parse: parser, enctype }) => {
  async function start(stored = {}, model = {}, defaultPhones = []) {
    const seen = { validations: 0, sent: undefined };
    const schema = z.object({
      step: z.number().refine(() => ++seen.validations),
      country: z.enum(["AT", "DE"]),
      price: z.number().max(5),
      phones: z
        .array(z.object({ kind: z.enum(["home", "work"]), number: z.string().min(1) }))
        .default(defaultPhones),
    });
    const declared = form(schema);
    const { origin, errors } = await serveHandler(
      async (ctx) => {
        if (ctx.method === "POST") seen.sent = await declared.read(ctx);
        const state = seen.sent ?? declared.filled({ step: 2, price: 1.125, phones, ...stored });
        await ctx.view(Changing, { ...model, enctype, form: state, showsPrice: seen.sent?.draft.step === 1 });
      },
      { before: [parser], locale: () => "de" },
    );
    return { seen, errors, page: await createAgent(origin).get("/") };
  }

  test("a row is added with the focus, and nothing is validated or lost", async () => {
    const { page, seen } = await start();
    const added = await press(page, "#add", { "phones[1].number": "", price: "viel" });
    expect([added.status, seen.validations]).toEqual([422, 0]);
    expect(seen.sent).toMatchObject({ valid: false, redrawn: true, errors: [], values: undefined });
    expect([numbers(added), focused(added)]).toEqual([["1", "", "3", ""], ["phones[3].kind"]]);
    expect(all(added, "[name=price]", "value")).toEqual(["viel"]);
  });

  test("added rows stay while they are empty, and only those that were filled in are saved", async () => {
    const { page, seen } = await start({ phones: [] }, { spare: 1 });
    const twice = await press(await press(page, "#add"), "#add");
    expect(numbers(twice)).toEqual(["", "", ""]);
    await twice.submit("form", { "phones[1].number": "7" });
    expect(seen.sent.values.phones).toEqual([{ kind: "home", number: "7" }]);
  });

  test("removing a row moves the focus to the next, then to the one before, then to the button that adds one", async () => {
    const remove = (page, index) => press(page, `[name="waymark-redraw:phones[${index}]"]`);
    const first = await remove((await start()).page, 1);
    expect([numbers(first), focused(first)]).toEqual([["1", "3"], ["phones[2].kind"]]);
    const second = await remove(first, 2);
    expect([numbers(second), focused(second)]).toEqual([["1"], ["phones[0].kind"]]);
    const third = await remove(second, 0);
    expect([numbers(third), all(third, "[autofocus]", "id")]).toEqual([[], ["add"]]);
  });

  test("a row that the handler rejects is the one at that place in the values, whatever its name is", async () => {
    const { page, seen } = await start();
    const removed = await press(page, '[name="waymark-redraw:phones[0]"]');
    await removed.submit("form");
    expect(seen.sent.values.phones[1].number).toBe("3");
    expect(seen.sent.reject("phones[1].number", "Taken").errors).toEqual([
      { field: "phones[2].number", message: "Taken" },
    ]);
  });

  test("an added row does not repeat a row of the list's default", async () => {
    const { page } = await start({ phones: [] }, {}, phones);
    expect(numbers(await press(page, "#add"))).toEqual([""]);
  });

  test("the first submit button, which Enter presses, saves", async () => {
    const { page, seen } = await start();
    await page.submit("form");
    expect(seen.sent).toMatchObject({ valid: true, redrawn: false, values: { phones } });
  });

  test("a changed field redraws the form, and the draft has what can be read as its type", async () => {
    const { page, seen } = await start();
    const changes = { country: "DE", price: "viel", "phones[0].kind": "fax" };
    expect(focused(await press(page, "[value=change]", changes))).toEqual(["country"]);
    expect(seen.sent.draft).toStrictEqual({
      step: 2,
      country: "DE",
      phones: [{ number: "1" }, ...phones.slice(1)],
    });
  });

  test("an invalid form has a draft too, which stays out of JSON", async () => {
    const { page, seen } = await start();
    await page.submit("form", { price: "99" });
    expect([seen.sent.valid, seen.sent.draft.price]).toEqual([false, 99]);
    expect(Object.keys(JSON.parse(JSON.stringify(seen.sent)))).toEqual(["errors"]);
  });

  test("a wizard goes back, and a number keeps its meaning from a hidden field to a text field", async () => {
    const { page, seen } = await start();
    const back = await press(page, "#back");
    expect([seen.sent.draft.step, all(back, "[name=price]", "value")]).toEqual([1, ["1,125"]]);
    await back.submit("form");
    expect(seen.sent.values.price).toBe(1.125);
  });

  test("a button for something that is no list names the mistake", async () => {
    const { errors } = await start({}, { list: "price" });
    expect(errors[0].message).toContain('<way-add-row> needs a list, but "price" is none.');
  });
});
