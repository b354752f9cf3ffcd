import { createRouter, guard } from "koa-waymark";
import { RECIPES } from "./catalogue.ts";
import { clientNamed } from "./clients.ts";
import HomePage from "./home-page.marko";

const client = guard("client", ({ params }) => clientNamed(params.name), { otherwise: 404 });

export const site = createRouter()
  .get("home", "/", (ctx) => ctx.view(HomePage, { recipes: RECIPES }))
  .get("client.script", "/clients/:name.js", client, (ctx) => {
    ctx.type = "js";
    ctx.set("Cache-Control", "max-age=3600");
    ctx.body = client.of(ctx).script;
  })
  .post("client.choose", "/clients/:name", client, (ctx) => {
    ctx.cookies.set("client", client.of(ctx).name, { sameSite: "lax" });
    ctx.back(ctx.links.to("home"));
  });
