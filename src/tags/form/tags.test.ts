import Router from "@koa/router";
import { anyone, form, waymark } from "koa-waymark";
import * as v from "valibot";
import { expect, test } from "vitest";
import { serve } from "../../../test/serve.ts";
import { say, serveHandler } from "../../../test/site.ts";
import AnyTag from "../../../test/views/forms/any-tag.marko";
import BareForm from "../../../test/views/forms/bare-form.marko";
import LoneField from "../../../test/views/forms/lone-field.marko";
import TwoForms from "../../../test/views/forms/two-forms.marko";

const person = form(
  v.object({
    name: v.optional(v.pipe(v.string(), v.minLength(9, "<Short>"), v.regex(/\d/, "No digit")), "Default 1"),
    size: v.optional(v.number()),
    address: v.optional(v.object({ city: v.string() })),
    phones: v.array(v.string()),
  }),
);

/** The markup of one tag, in a form that has these values or was sent with this body. Or the error. */
async function render(tag, given, from = {}) {
  const isSent = typeof from === "string";
  const { request, errors } = await serveHandler(async (ctx) =>
    ctx.view(AnyTag, { tag, given, form: isSent ? await person.read(ctx) : person.filled(from) }),
  );
  const response = await request("/", isSent ? { method: "POST", body: new URLSearchParams(from) } : {});
  return errors[0]?.message ?? (await response.text()).replace(/^<form.*?>|<\/form>$/g, "");
}

test("an input is wired to its label, hint and errors, and all is escaped", async () => {
  const given = {
    name: "name",
    label: "<L>",
    hint: "<H>",
    "aria-describedby": "more",
    class: "wide",
    autofocus: true,
  };
  expect(await render("input", given, 'name="<')).toBe(
    '<div class="way-field"><label for="f-name">&lt;L&gt;</label><span id="f-name--hint" class="way-hint">&lt;H&gt;</span>' +
      '<input id="f-name" name="name" type="text" value="&quot;&lt;" aria-invalid="true" ' +
      'aria-describedby="f-name--hint f-name--errors more" class="wide">' +
      '<span id="f-name--errors" class="way-errors">&lt;Short&gt;<br>No digit</span></div>',
  );
});

test("a default shows until the field has been sent empty", async () => {
  expect(await render("input", { name: "name" })).toContain('value="Default 1"');
  expect(await render("input", { name: "name" }, "name=")).not.toContain("value");
});

test.each([{ name: "secret" }, "name=secret"])("a password is never shown: %j", async (from) => {
  expect(await render("input", { name: "name", type: "PASSWORD" }, from)).toMatch(/^(?!.*secret)<input/);
});

test("a hidden field's own value wins, and may be outside the schema", async () => {
  expect(await render("hidden", { name: "size", value: 2 }, "size=1")).toBe(
    '<input type="hidden" name="size" value="2">',
  );
  expect(await render("hidden", { name: "next", value: "/" })).toContain('name="next"');
});

test.each([
  [
    "pairs",
    [
      [2, "<b>"],
      [1, "a"],
    ],
  ],
  [
    "objects",
    [
      { value: 2, label: "<b>" },
      { value: 1, label: "a" },
    ],
  ],
  [
    "a Map",
    new Map([
      [2, "<b>"],
      [1, "a"],
    ]),
  ],
])("options keep their order from %s", async (_, options) => {
  expect(await render("select", { name: "size", options }, { size: 1 })).toBe(
    '<select id="f-size" name="size"><option value="2">&lt;b&gt;</option><option value="1" selected>a</option></select>',
  );
});

test("a value that is no option any more is not swapped for the first", async () => {
  expect(await render("select", { name: "size", options: [1] }, { size: 7 })).toContain(
    'name="size"><option value="">',
  );
});

test("a group has a legend, and its first button has the field's id", async () => {
  expect(
    await render("radios", { name: "size", label: "Size", options: [1], required: true }, { size: 1 }),
  ).toBe(
    '<fieldset class="way-field" role="radiogroup"><legend>Size</legend><div class="way-option">' +
      '<input type="radio" id="f-size" name="size" value="1" checked required><label for="f-size">1</label></div></fieldset>',
  );
});

test("errors take a separator and a class, and the summary a heading", async () => {
  expect(await render("errors", { name: "name", separator: " & ", class: "bad" }, "name=x")).toBe(
    '<span id="f-name--errors" class="bad">&lt;Short&gt; &amp; No digit</span>',
  );
  expect(await render("summary", { heading: "Oh", level: 3 }, "name=x")).toMatch(
    /<h3>Oh<\/h3>.*href="#f-name".*&lt;Short&gt;/,
  );
  expect(await render("summary", {})).toBe("");
});

test("mistakes in a template name their fix", async () => {
  expect(await render("input", { name: "address.cty" })).toContain(
    'no field "address.cty". Did you mean "address.city"?',
  );
  expect(await render("select", { name: "size" })).toContain("Give a list, a Map or an object.");
  const { status, errors } = await serveHandler((ctx) =>
    ctx.view(ctx.query.bare ? BareForm : LoneField, { given: { to: "home", form: person } }),
  );
  expect([await status("/"), await status("/?bare=1")]).toEqual([500, 500]);
  expect(errors[0].message).toContain("<way-input> must stand inside <way-form>");
  expect(errors[1].message).toContain("blank(), filled() or awaited read()");
});

test("fields that render late find their own form, with unique ids and no script", async () => {
  const second = Promise.resolve("Second");
  const { text } = await serveHandler((ctx) =>
    ctx.view(TwoForms, {
      forms: ["Oslo", "Rome"].map((city) => person.filled({ address: { city } })),
      labels: [second.then().then(() => "First"), second],
      secret: { name: "Ann", hash: "unseen" },
      show: ({ name }) => name,
    }),
  );
  const html = await text("/");
  expect(html).toMatch(
    /id=form1-address-city>address.city Oslo Ann<.*id="form1-phones-0".*id=form2-address-city>address.city Rome Ann</,
  );
  expect(html).not.toMatch(/<script|<!--|unseen/);
});

test.each([
  [
    { to: "drop", params: { id: 7 }, query: { a: 1 } },
    '<form method="post" action="/app/7?a=1&amp;_method=DELETE">',
  ],
  [
    { to: "page", method: "get", query: { a: 1 }, hash: "b" },
    '<form method="get" action="/app/#b"><input type="hidden" name="a" value="1">',
  ],
  [
    { to: "page", form: form(v.object({ all: v.array(v.file()) })).blank() },
    '<form method="post" action="/app/" enctype="multipart/form-data">',
  ],
  [{ to: "drop", params: { id: 7 }, method: "PUT" }, "A form cannot send PUT to DELETE /:id"],
])("the route gives the action and the method: %#", async (given, start) => {
  const router = new Router()
    .all("page", "/", anyone, (ctx) => ctx.view(BareForm, { given }))
    .delete("drop", "/:id", anyone, say(""));
  const { text, errors } = await serve(waymark({ routers: [router], base: "/app" }));
  const html = await text("/app/");
  expect(errors[0]?.message ?? html).toContain(start);
});
