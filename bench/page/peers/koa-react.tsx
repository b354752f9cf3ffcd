import Router from "@koa/router";
import Koa from "koa";
import { renderToPipeableStream } from "react-dom/server";
import { otherRoutes } from "../data.ts";
import { listen } from "../../harness/listen.ts";
import { Page } from "./jsx-page.tsx";
import { modelFor } from "./model.ts";

const router = new Router();
for (const { name, path } of otherRoutes()) router.get(path, (ctx) => void (ctx.body = name));
router.get("/members", (ctx) => {
  ctx.status = 200;
  ctx.type = "html";
  ctx.respond = false;
  const { pipe } = renderToPipeableStream(<Page {...modelFor(ctx.get("Cookie"))} />, {
    onShellReady: () => pipe(ctx.res),
  });
});
router.get("/members/:id", (ctx) => void (ctx.body = "members.show"));
listen(new Koa().use(router.routes()));
