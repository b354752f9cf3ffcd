// Shows whatever markup a test gives it, once for each client: /htmx4, /htmx2, /turbo and /plain.
import Koa from "koa";
import mount from "koa-mount";
import { waymark } from "koa-waymark";
import { assets } from "koa-waymark/run";
import { LIBRARIES, serveLibrary } from "../fixture/libraries.ts";
import { page, router } from "./handlers.ts";
import { control, record, run } from "./stage.ts";

const app = new Koa();
app.silent = true;
app.use(control);

// Stands in for a proxy, and for a payment provider behind it.
app.use(async (ctx, next) => {
  const { proxy } = run.stage;
  if (ctx.path === "/provider")
    return record(ctx, () => Object.assign(ctx, { type: "html", body: "<h1>Provider</h1>" }));
  if (ctx.path.endsWith("/sign-on")) return ctx.redirect(`http://localhost:${ctx.socket.localPort}/provider`);
  if (proxy === "cut") {
    ctx.respond = false;
    ctx.res.writeHead(200, { "Content-Type": "text/html" }).write("<p>Half", () => ctx.socket.destroy());
  } else if (proxy)
    Object.assign(ctx, { status: Number(proxy), body: "<html><body><h1>Gateway</h1></body></html>" });
  else await next();
  if (ctx.fresh) ctx.status = 304;
});

for (const client of Object.keys(LIBRARIES)) {
  const site = waymark({
    routers: [router],
    use: [assets(), serveLibrary(client), record],
    errorPage: (ctx) => page(ctx, `Failure ${ctx.status}`),
    messages: { en: {}, de: { "waymark.request.failed": "Das ging nicht." } },
    locale: (ctx) => ctx.query.lang ?? "en",
    // Not every engine's driver can turn scripts off.
    ...(client === "plain" && { csp: () => "script-src 'none'" }),
  });
  app.use(mount(`/${client}`, site));
}
app.use(assets());
const server = app.listen(Number(process.env.PORT), "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${server.address().port}`);
});
