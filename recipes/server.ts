import type { AddressInfo } from "node:net";
import Koa from "koa";
import { waymark } from "koa-waymark";
import { assets } from "koa-waymark/run";
import { ndjson } from "./downloads/ndjson.ts";
import { renderer } from "./mail/renderer.ts";
import { routes } from "./routes.ts";
import { menu } from "./site/catalogue.ts";
import { loadVisitor } from "./site/contacts.ts";
import ErrorPage from "./site/error-page.marko";
import { pageHelpers } from "./site/helpers.ts";

const app = new Koa().use(
  waymark({
    routers: [routes],
    use: [assets(), loadVisitor],
    menu,
    helpers: pageHelpers,
    renderer,
    formats: { ndjson },
    errorPage: (ctx) => ctx.view(ErrorPage, { status: ctx.status, message: ctx.message }),
  }),
);

const server = app.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", () => {
  console.log(`The recipes are at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
