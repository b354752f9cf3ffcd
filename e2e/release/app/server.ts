import type { AddressInfo } from "node:net";
import Koa from "koa";
import { anyone, createRouter, waymark } from "koa-waymark";
import { assets } from "koa-waymark/run";
import { archive } from "./archive.ts";
import { addNote, notes } from "./notes.ts";
import { order } from "./order.ts";
import { resetStore, store } from "./store.ts";
import HelpPage from "./views/help-page.marko";

const rest = createRouter()
  .get("help", "/help", anyone, (ctx) => ctx.view(HelpPage))
  .post("test.reset", "/test/reset", anyone, (ctx) => {
    resetStore();
    ctx.status = 204;
  })
  .post("test.add", "/test/notes/:text", anyone, (ctx) => {
    ctx.body = addNote(ctx, ctx.params.text);
  })
  .get("test.handled", "/test/handled", anyone, (ctx) => {
    ctx.body = store.handled;
  });

const app = new Koa().use(
  waymark({
    routers: [notes, order, archive, rest],
    use: [assets()],
    secret: "the secret of both builds",
    messages: { en: {} },
    timeZone: "Europe/Berlin",
    reloadState: () => {},
    heartbeat: 2000,
  }),
);

const server = app.listen(Number(process.env.PORT), "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
