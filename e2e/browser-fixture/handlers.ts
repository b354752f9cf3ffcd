// One route for each kind of answer. All are one level deep, so that a test's markup can use relative addresses.
import { anyone, createRouter, flashFragment, fragment, guard } from "koa-waymark";
import { run } from "./stage.ts";
import Gadget from "./views/gadget.marko";
import Page from "./views/page.marko";
import Panel from "./views/panel.marko";
import Row from "./views/row.marko";

const MARKUP = "<b id=injected>bold</b>";
const PIXEL = Buffer.from("R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==", "base64");

const panel = (said = run.said, options) => fragment("panel", Panel, { stage: run.stage, said }, options);

export function page(ctx, title, markup = run.stage.other) {
  const serial = ++run.serial;
  if (ctx.get("Sec-Fetch-Dest") === "document" && !ctx.res.closed) run.loaded = serial;
  const fragments = [panel(ctx.query.q, { with: run.stage.hasGadget ? ["gadget"] : [] })];
  if (run.stage.hasGadget) fragments.push(fragment("gadget", Gadget, { start: Number(ctx.query.q ?? 0) }));
  if (!ctx.etag) ctx.set("Cache-Control", "no-store");
  return ctx.view(Page, { title, markup, serial, stage: run.stage }, { fragments });
}

const start = (ctx) => page(ctx, "Start", run.stage.start);

/** ELSEWHERE stands for another origin: the same server under another name. */
function redirect(ctx) {
  if (ctx.query.status) ctx.status = Number(ctx.query.status);
  ctx.redirect((ctx.query.to ?? "next").replace("ELSEWHERE", `http://localhost:${ctx.socket.localPort}`));
}

function save(ctx) {
  run.said = ctx.state.fields.text ?? "saved";
  ctx.flash("Saved.");
  redirect(ctx);
}

function keep(ctx) {
  run.said = ctx.state.fields.text ?? "kept";
  ctx.flash("Kept.");
  return ctx.fragments([panel(), flashFragment], { otherwise: () => ctx.redirectTo("start") });
}

function invalid(ctx) {
  ctx.status = 422;
  return page(ctx, "Start", run.stage.start);
}

function file(ctx) {
  if (ctx.query.name) ctx.attachment(ctx.query.name);
  ctx.type = ctx.query.type ?? "text/csv";
  // These bytes are no UTF-8, and would not survive being read as text.
  ctx.body = Buffer.concat([Buffer.from([0xff, 0xfe, 0x80, 0]), Buffer.from(MARKUP)]);
}

const answerWith =
  (type, body, status = 200) =>
  (ctx) =>
    void Object.assign(ctx, { status, type, body });

const refused = guard("nobody", () => false, {
  otherwise(ctx) {
    ctx.flash("Sign in first.");
    ctx.redirectTo("next");
  },
});

export const router = createRouter()
  .get("start", "/start", anyone, start)
  .post("start.post", "/start", anyone, save)
  .get("next", "/next", anyone, (ctx) => page(ctx, "Next"))
  .get("third", "/third", anyone, (ctx) => page(ctx, "Third", ""))
  .get("tagged", "/tagged", anyone, (ctx) => {
    ctx.etag = "first";
    ctx.set("Cache-Control", "no-cache");
    return page(ctx, "Tagged", run.stage.start);
  })
  .get("private", "/private", refused, start)
  .get("part", "/part", anyone, (ctx) => ctx.fragment(panel("alone")))
  .all("row", "/row", anyone, (ctx) => ctx.fragment(fragment("row", Row, {}, { swap: "replace" })))
  .get("parts", "/parts", anyone, (ctx) => ctx.fragments([panel()]))
  .get("events", "/events", anyone, (ctx) => ctx.live({ topic: "panel", current: () => [panel()] }))
  .post("publish", "/publish", anyone, async (ctx) => {
    run.said = ctx.query.said;
    run.stage.panel = ctx.query.panel ?? run.stage.panel;
    await ctx.publish("panel");
    ctx.status = 204;
  })
  .all("go", "/go", anyone, redirect)
  .all("save", "/save", anyone, save)
  .post("draft", "/draft", anyone, (ctx) => save(ctx))
  .post("keep", "/keep", anyone, keep)
  .all("invalid", "/invalid", anyone, invalid)
  .post("step", "/step", anyone, (ctx) => page(ctx, "Step 2"))
  .all("empty", "/empty", anyone, answerWith("text", null, 204))
  .all("file", "/file", anyone, file)
  .all("json", "/json", anyone, answerWith("json", { note: MARKUP }))
  .all("text", "/text", anyone, answerWith("text", `Plain ${MARKUP}`))
  .all("refusal", "/refusal", anyone, answerWith("text", `Not ${MARKUP}`, 403))
  .get("image", "/image", anyone, answerWith("gif", PIXEL))
  .post("prompt", "/prompt", anyone, (ctx) => void (ctx.body = ctx.client.prompt))
  .all("broken", "/broken", anyone, (ctx) => ctx.throw(503));
