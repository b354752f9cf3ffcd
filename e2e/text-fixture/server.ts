// Sends the same users' texts to the browser in every way there is, once for each client.
import { text as readText } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import Koa from "koa";
import mount from "koa-mount";
import { anyone, createRouter, fragment, waymark } from "koa-waymark";
import { assets } from "koa-waymark/run";
import { serveLibrary } from "../fixture/libraries.ts";
import Empty from "./views/empty.marko";
import Page from "./views/page.marko";
import Sample from "./views/sample.marko";

let stored = [];

/** Even a text that holds the answer's own nonce is only text. */
const textsFor = (ctx) => stored.map((text) => text.replaceAll("NONCE", ctx.cspNonce));

/** Another engine, which escapes no more than a page load needs. */
function fill(source, texts) {
  const rows = texts.map((given) => {
    const text = given.replaceAll("&", "&amp;");
    const values = {
      ATTRIBUTE: text.replaceAll('"', "&quot;"),
      TEXT: text.replaceAll("<", "&lt;"),
      AREA: text.replace(/<(?=\/textarea)/gi, "&lt;"),
    };
    return source.trim().replace(/[A-Z]{4,}/g, (name) => values[name]);
  });
  return `${rows.join("")}<hr id="last">`;
}

function sample(ctx, delay = 0) {
  const model = { texts: textsFor(ctx) };
  return fragment(
    "sample",
    ctx.params.engine === "marko" ? Sample : "sample",
    delay ? () => setTimeout(delay, model) : model,
  );
}

function showPage(ctx, part, title) {
  const slot = ctx.links.prefix === "/turbo" ? "turbo-frame" : "div";
  return ctx.view(Page, { ...ctx.query, ...ctx.params, slot, title }, { fragments: [part] });
}

const router = createRouter()
  .post("store", "/texts", anyone, async (ctx) => {
    stored = JSON.parse(await readText(ctx.req));
    ctx.status = 204;
  })
  .get("start", "/:engine/start", anyone, (ctx) => showPage(ctx, fragment("sample", Empty), "Start"))
  .get("page", "/:engine/page", anyone, (ctx) =>
    showPage(ctx, sample(ctx, Number(ctx.query.delay)), stored.join("")),
  )
  .get("fragment", "/:engine/fragment", anyone, (ctx) => ctx.fragment(sample(ctx)))
  .get("fragments", "/:engine/fragments", anyone, (ctx) => ctx.fragments([sample(ctx)]))
  .get("events", "/:engine/events", anyone, (ctx) => ctx.fragments([sample(ctx, 20)]))
  .get("own-body", "/:engine/own-body", anyone, (ctx) => {
    ctx.body = fill('<p title="ATTRIBUTE">TEXT</p><textarea>AREA</textarea>', textsFor(ctx));
  })
  .get("live", "/:engine/live", anyone, async (ctx) => {
    await ctx.live({ topic: "texts", current: () => sample(ctx) });
    ctx.publish("texts");
  })
  .get("stream", "/:engine/stream", anyone, (ctx) =>
    ctx.stream(async function* () {
      yield sample(ctx);
    }),
  );

const app = new Koa();
for (const client of ["plain", "htmx4", "htmx2", "turbo"]) {
  const site = waymark({
    routers: [router],
    use: [assets(), serveLibrary(client)],
    views: [
      {
        engine: (file, { texts }) => fill(file.source, texts),
        prefix: "e2e/text-fixture/views/",
        suffix: ".tpl",
      },
    ],
    menu: () => stored.slice(0, 20).map((text) => ({ caption: text, href: `https://example.org/${text}` })),
  });
  app.use(mount(`/${client}`, site));
}
app.use(assets());
const server = app.listen(Number(process.env.PORT), "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${server.address().port}`);
});
