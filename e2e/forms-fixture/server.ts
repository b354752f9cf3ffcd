// One set of forms, served once for each client: /htmx4, /htmx2, /turbo and /plain.
import Koa from "koa";
import mount from "koa-mount";
import { waymark } from "koa-waymark";
import { assets } from "koa-waymark/run";
import { LIBRARIES, serveLibrary } from "../fixture/libraries.ts";
import { router, session } from "./handlers.ts";

const app = new Koa();
app.silent = true;
for (const client of Object.keys(LIBRARIES)) {
  const site = waymark({ routers: [router], use: [assets(), serveLibrary(client), session] });
  app.use(mount(`/${client}`, site));
}
app.use(assets());
const server = app.listen(Number(process.env.PORT), "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${server.address().port}`);
});
