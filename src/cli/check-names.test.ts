import { expect, test } from "vitest";
import { marked, places, waymark } from "../../test/command-line.ts";
import { scratchApp } from "../../test/scratch-app.ts";

const SERVER = `import Koa from "koa";
import { anyone, createRouter, waymark } from "koa-waymark";
import * as handlers from "./contacts/index.ts";
const router = createRouter().use(anyone)
  .get("list", "/contacts", handlers.show)
  .post("add", "/contacts", handlers.save)
  .get("one", "/contacts/:id", handlers.show)
  .delete("remove", "/contacts/:id", handlers.show)
  .post("out", "/sign-out", handlers.show);
new Koa().use(waymark({ routers: [router] })).listen(0);`;

const CONTACTS = {
  "server.ts": SERVER,
  "contacts/index.ts": 'export * from "./handlers.ts";',
  "contacts/forms.ts": `import { form as declare } from "koa-waymark";
import * as v from "valibot";
import { z } from "zod";
const address = v.object({ city: v.string(), zip: v.string() });
export const contact = declare(v.object({
  ...v.object({ email: v.string() }).entries,
  address,
  phones: v.array(v.object({ number: v.string() })),
  extras: v.record(v.string(), v.string()),
}));
export const search = declare(z.object({ q: z.string() }));
export const bidForm = (least: number) => declare(v.pipe(v.object({ amount: v.number() }), v.check(() => least > 0)));`,
  "contacts/handlers.ts": `import { anyone, fragment, rowFragments } from "koa-waymark";
import Editor from "./editor.marko";
import * as forms from "./forms.ts";
import Page from "./page.marko";
import Row from "./row.marko";
const TABLE = "table";
const rows = rowFragments("people", Row);
const together = { with: ["paging", "pagign"] }; // ! unknown-fragment
export const companions = (isWide, other) => [
  fragment("a", Row, {}, { with: ["table", "note-7", "people-7", other, isWide ? "log" : null] }),
  fragment("b", Row, {}, { ...together, guard: anyone, target: "b" }),
  rows.list([], { with: ["a", ...(isWide ? ["audti"] : [])] }), // ! unknown-fragment
  fragment("c", Row, {}, { with: ["modal"] }), // ? unknown-fragment
  // waymark-ignore
  fragment("d", Row, { with: ["milk"] }, { with: ["tabl"] }),
  other.list([], { with: ["sugar"] }),
];
const editor = (state) => fragment("editor", Editor, async () => ({ form: state }), { target: "modal" });
const part = (name) => fragment(name, Row);
const parts = (id) => [
  fragment(TABLE, Row), fragment(\`note-\${id}\`, Row), part("paging"), rows.list([]),
  fragment("audit", Row, {}, { guard: anyone }),
];
// fragment("commented", Row)
export function show(ctx) {
  const model = { search: forms.search.blank(), bid: forms.bidForm(1).blank(), other: ctx.state.other };
  return ctx.view(Page, model, { fragments: [editor(forms.contact.blank()), ...parts(1), ...(ctx.state.isStaff ? [fragment("log", Row)] : [])] });
}
export async function save(ctx) {
  const sent = await forms.contact.read(ctx);
  return ctx.fragment(editor(sent.valid ? sent.reject("No") : sent));
}`,
  "contacts/editor.marko": `<const/{ form }=input/>
<way-form form=form to="add" fragment="modal">
  <way-input name="email"/>
  <way-input name="emial"/> <!-- ! unknown-field -->
  <way-textarea name="q"/> <!-- ! unknown-field -->
  <way-select name="address.city"/><way-input name="extras.anything"/><way-input name=input.name/>
  <way-radios name="address.cty"/> <!-- ! unknown-field -->
  <way-hidden name="token" value="1"/>
  <way-hidden name="token"/> <!-- ! unknown-field -->
  <way-fields prefix="address"><address-fields/></way-fields>
  <way-fields prefix="adress"><way-input name="city"/></way-fields> <!-- ! unknown-field -->
  <way-rows name="phones">
    <way-input name="number"/>
    <if=input.more><way-checkbox name="email"/></if> <!-- ! unknown-field -->
  </way-rows>
  <way-rows name="phone"><way-input name="number"/></way-rows> <!-- ! unknown-field -->
  <way-add-row name="phons">Add</way-add-row> <!-- ! unknown-field -->
  <in-address><way-input name="zip"/></in-address>
  <fieldset disabled=input.isLocked><p><way-input name="email"/></p></fieldset> <!-- ? disabled-fieldset -->
  <fieldset disabled><way-fields prefix="address"><address-fields/></way-fields></fieldset> <!-- ? disabled-fieldset -->
  <fieldset disabled><button/></fieldset><fieldset><way-input name="email" disabled/></fieldset>
  <!-- waymark-ignore -->
  <fieldset disabled><way-input name="email"/></fieldset>
  <plain-box><way-errors name="zip"/></plain-box> <!-- ! unknown-field -->
</way-form>`,
  "contacts/page.marko": `<way-form form=input.search to="list" fragment="table">
  <way-input name="q"/>
  <way-input name="email"/> <!-- ! unknown-field -->
</way-form>
<way-form form=input.bid to="add" fragment="modall"> <!-- ! unknown-fragment -->
  <way-input name="amount"/>
  <way-input name="amout"/> <!-- ! unknown-field -->
</way-form>
<way-form form=input.other to="add">
  <way-input name="email"/><way-input name="q"/>
  <way-input name="emali"/> <!-- ! unknown-field -->
  <way-input name="nothing-like-it"/> <!-- ? unknown-field -->
</way-form>
<way-form to="out"><way-input name="without-a-schema"/></way-form>
<way-fragment name="table"/><way-fragment name="note-7"/><way-fragment name="paging"/><way-fragment name="people"/>
<way-fragment name="tabel"/> <!-- ! unknown-fragment -->
<way-fragment name="commented"/> <!-- ? unknown-fragment -->
<way-empty for="peple">None</way-empty> <!-- ! unknown-fragment -->
<if=input.isStaff>
  <way-fragment name="audit"/><way-fragment name="log"/>
  <div><way-fragment name="editor"/></div> <!-- ? conditional-slot -->
  <!-- waymark-ignore -->
  <way-fragment name="paging"/>
</if>
<else><table-slot/></else> <!-- ! repeated-slot -->
<div id="preview"/>
<way-link to="list" fragment="preview"/><way-link to="list" fragment="people-7"/><way-link to="list" dialog="editor"/>
<way-link to="list" dialog="edtor"/> <!-- ! unknown-fragment -->
<way-button to="out" fragment="nowhere-at-all">Out</way-button> <!-- ! unknown-fragment -->
<way-link to="remove"/> <!-- ! wrong-method -->
<way-link to="out"/> <!-- ! wrong-method -->
<way-link to="add"/> <!-- ? wrong-method -->
<way-link to="remove" hx-delete=""/><way-link to="out" data-turbo-method="post"/>`,
  "contacts/row.marko": "<li id=input.rowId/>",
  "contacts/tags/address-fields.marko": `<way-input name="city"/>
<way-input name="email"/> <!-- ! unknown-field -->`,
  "contacts/tags/in-address.marko": '<way-fields prefix="address"><${input.content}/></way-fields>',
  "contacts/tags/plain-box.marko": "<div><${input.content}/></div>",
  "contacts/tags/table-slot.marko": '<way-fragment name="table"/> <!-- ? conditional-slot -->',
};

const warningsIn = (text) =>
  [...text.matchAll(/^(\S+) {2}(\S+) \(warning\)$/gm)].map(([, place, code]) => `${place} ${code}`);

test(
  "check finds misspelt fields and fragments, and links that cannot work",
  { timeout: 120_000 },
  async () => {
    const { code, out, err } = await waymark("check --json", { cwd: scratchApp(CONTACTS, "dev") });
    expect(code, err).toBe(1);
    expect(places(out).sort()).toEqual(marked(CONTACTS).sort());
    expect(warningsIn(err).sort()).toEqual(marked(CONTACTS, "?").sort());
    expect(JSON.parse(out).map(({ message }) => message)).toEqual(
      expect.arrayContaining([
        'The form has no field named "emial". Did you mean "email"?',
        'The form has no field named "address.cty". Did you mean "city"?',
        'No fragment is named "tabel". Did you mean "table"?',
        'No fragment or element is named "modall". Did you mean "modal"?',
        'No fragment is named "pagign". Did you mean "paging"?',
        'No fragment is named "edtor". Did you mean "editor"?',
      ]),
    );
  },
);

test("what cannot be known is no problem, unless check is strict", { timeout: 120_000 }, async () => {
  const files = {
    "server.ts": SERVER,
    "contacts/index.ts": `import { form, fragment } from "koa-waymark";
import Page from "./page.marko";
const TABS = ["tab1", "tab2"];
const schemas = {};
export function show(ctx) {
  const fragments = [fragment("tab1", Page), ...TABS.slice(1).map((name) => fragment(name, Page))];
  return ctx.view(Page, { form: form(schemas[ctx.query.kind]).blank() }, { fragments });
}
export const save = show;`,
    "contacts/page.marko": `<way-form form=input.form to="add"><way-input name="anything"/></way-form>
<way-fragment name="tab2"/>
<way-fragment name="from-the-database"/> <!-- ? unknown-fragment -->`,
  };
  const cwd = scratchApp(files, "dev");
  const { code, out, err } = await waymark("check", { cwd });
  expect([code, warningsIn(err)], err).toEqual([0, marked(files, "?")]);
  expect(out).toMatch(/0 problems in 5 routes and \d+ templates\. 1 warning\.\n$/);
  const strict = await waymark("check --strict --json", { cwd });
  expect([strict.code, places(strict.out)]).toEqual([1, marked(files, "?")]);
});
