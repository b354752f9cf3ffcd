import { createRouter, guard } from "koa-waymark";
import { RECIPES } from "./catalogue.ts";
import { clientNamed } from "./clients.ts";
import HomePage from "./home-page.marko";

const client = guard("client", ({ params }) => clientNamed(params.name), { otherwise: 404 });

export const site = createRouter()
  .get("home", "/")
  .get("client.script", "/clients/:name.js", client)
  .post("client.choose", "/clients/:name", client)
  .handle({
    home: (ctx) => ctx.view(HomePage, { recipes: RECIPES }),
    "client.script": (ctx) => {
      ctx.type = "js";
      ctx.set("Cache-Control", "max-age=3600");
      ctx.body = client.of(ctx).script;
    },
    "client.choose": (ctx) => {
      ctx.cookies.set("client", client.of(ctx).name, { sameSite: "lax" });
      ctx.back(ctx.links.to("home"));
    },
  });
