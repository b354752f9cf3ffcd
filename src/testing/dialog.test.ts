import Koa from "koa";
import { anyone, createRouter, fragment, waymark } from "koa-waymark";
import { createAgent } from "koa-waymark/testing";
import { expect, test } from "vitest";
import Sending from "../../test/views/sending.marko";
import Slots from "../../test/views/slots.marko";

const editor = fragment("editor", Sending, { form: { to: "save" } });
const showEditor = (ctx) => ctx.view(Slots, { names: ["editor"] }, { fragments: [editor] });
const router = createRouter()
  .get("list", "/list", anyone, (ctx) => ctx.view(Sending, { link: { dialog: "editor" } }))
  .get("home", "/", anyone, showEditor)
  .post("save", "/save", anyone, showEditor);
const app = new Koa().use(waymark({ routers: [router] }));

test.each(["htmx2", "htmx4", "turbo"])(
  "as %s, a dialog's form is answered in the dialog, each time",
  async (as) => {
    const list = await createAgent(app, { as }).get("/list");
    let answer = await list.click("a");
    for (let i = 0; i < 2; i++) {
      answer = await answer.submit("form");
      expect(answer.fragments.map(({ target }) => target)).toEqual(["editor"]);
    }
  },
);
