import { anyone, createRouter, fragment, guard, waymark } from "koa-waymark";
import { expect, test } from "vitest";
import { serve } from "../../test/serve.ts";
import { say } from "../../test/site.ts";
import Sending from "../../test/views/sending.marko";
import Slots from "../../test/views/slots.marko";

const own = guard("own", async ({ params }) => params.id === "1");

async function answer(handler, headers) {
  const router = createRouter()
    .get("home", "/", anyone, handler)
    .delete("remove", "/items/:id", own, say("removed"))
    .post("save", "/save", anyone, say("saved"));
  const { text, errors } = await serve(waymark({ routers: [router] }));
  const html = await text("/", headers);
  return errors[0]?.message ?? html;
}

const render = (model) => answer((ctx) => ctx.view(Sending, model));
const remove = (id, more) => ({ to: "remove", params: { id }, ...more });

test("a button is a form with its route's method, and spare attributes go to the button", async () => {
  expect(await render({ button: remove(1, { confirm: 'Delete "<A>"?', class: "danger" }) })).toBe(
    '<form method="post" action="/items/1?_method=DELETE" data-way-confirm="Delete &quot;&lt;A&gt;&quot;?" class="way-button">' +
      '<button class="danger">Go</button></form>',
  );
});

test("inside a form it sends that form to its own route", async () => {
  expect(await render({ form: { to: "save" }, inner: remove(1) })).toBe(
    '<form method="post" action="/save"><button formaction="/items/1?_method=DELETE" formmethod="post">Go</button></form>',
  );
});

test.each(["button", "form"])("ifAllowed on a %s follows the guard", async (tag) => {
  expect(await render({ [tag]: remove(1, { ifAllowed: true }) })).toMatch(
    /^<form method="post" action="[^"]+"( class="way-button")?>/,
  );
  expect(await render({ [tag]: remove(2, { ifAllowed: true }) })).toBe("");
});

test("a link keeps its plain address, and an attribute of the app's own wins", async () => {
  const html = await render({ link: { fragment: "rows", hash: "top", "hx-swap": "innerHTML show:top" } });
  expect(html).toContain('href="/#top" hx-get="/" hx-target="#rows" hx-swap="innerHTML show:top"');
});

test.each([
  [{ link: { fragment: "#rows" } }, 'without spaces or "#"'],
  [{ link: { fragment: "rows", swap: "apend" } }, 'Did you mean "append"?'],
  [{ link: { fragment: "rows", boost: false } }, "both a fragment and boost=false"],
  [{ form: { to: "save", fragment: "rows", history: true } }, "only the address of a GET"],
  [{ form: { to: "save", sendOn: "keyup" } }, 'Give "input" or "change"'],
  [{ form: { to: "save" }, inner: remove(1, { fragment: "rows" }) }, "Move the button out of the form"],
])("%j is refused", async (model, advice) => {
  expect(await render(model)).toContain(advice);
});

test("only the forms inside a dialog's fragment are answered in the dialog", async () => {
  const form = (name) => fragment(name, Sending, { form: { to: "save", id: name } });
  const editor = fragment("editor", Slots, { names: ["inside"] }, { fragments: [form("inside")] });
  const html = await answer((ctx) => ctx.fragments([editor, form("outside")]), {
    "HX-Request": "true",
    "Waymark-Target": "id=editor&dialog",
  });
  expect(html).toMatch(/<form [^>]*data-way-target="editor"[^>]* id="inside">/);
  expect(html).toContain('<form method="post" action="/save" id="outside">');
});
