// Rooms of lines that update live, served once for each client. Each browser context has a world of its own.
import { randomUUID } from "node:crypto";
import Koa from "koa";
import compress from "koa-compress";
import mount from "koa-mount";
import { anyone, createRouter, fragment, guard, memoryBus, waymark } from "koa-waymark";
import { assets } from "koa-waymark/run";
import { serveLibrary } from "../fixture/libraries.ts";
import Gadget from "./views/gadget.marko";
import Menu from "./views/menu.marko";
import Lines from "./views/lines.marko";
import Room from "./views/room.marko";
import Total from "./views/total.marko";

const bus = memoryBus();
const worlds = new Map();

function session(ctx, next) {
  const id = ctx.cookies.get("world") ?? randomUUID();
  ctx.cookies.set("world", id);
  if (!worlds.has(id)) worlds.set(id, { id, signedIn: true, fault: "none", lines: [], streams: new Map() });
  ctx.state.world = worlds.get(id);
  ctx.state.signedIn = ctx.state.world.signedIn;
  return next();
}

const signedIn = guard(
  "signed in",
  ({ state }) => {
    if (state.world.fault === "guard") throw new Error("The database is down");
    return state.signedIn;
  },
  { otherwise: (ctx) => ctx.redirectTo("room", { name: "Lobby" }) },
);

const total = ({ lines }) => fragment("total", Total, { total: lines.length });
const gadget = (start) => fragment("gadget", Gadget, { start });
const menu = fragment("menu", Menu, {}, { swap: "replace" });

function follow(ctx) {
  const { world } = ctx.state;
  if (world.fault === "proxy") return void Object.assign(ctx, { status: 502, body: "<p>Bad Gateway</p>" });
  world.streams.set(ctx.res, ctx.params.name);
  ctx.res.once("close", () => world.streams.delete(ctx.res));
  return ctx.live({
    topic: world.id,
    current: () => [fragment("lines", Lines, { lines: [...world.lines] }), total(world), menu],
    fragments: ({ line, start }) =>
      line
        ? [fragment("lines", Lines, { lines: [line] }, { swap: "append" }), total(world), menu]
        : [fragment("elsewhere", Total, { total: 0 }), gadget(start)],
  });
}

function control(ctx) {
  const { world } = ctx.state;
  const { action, value } = ctx.params;
  if (action === "store" || action === "add") world.lines.push({ text: value, id: ctx.query.id });
  if (action === "publish" || action === "add") ctx.publish(world.id, { line: world.lines.at(-1) });
  if (action === "gadget") ctx.publish(world.id, { start: Number(value) });
  if (action === "sign-out") world.signedIn = false;
  if (action === "fault") world.fault = value;
  if (action === "cut") for (const response of world.streams.keys()) response.destroy();
  ctx.body = [...world.streams.values()];
}

const router = createRouter()
  .post("control", "/control/:action{/:value}", anyone, control)
  .get("room", "/rooms/:name", anyone, (ctx) => {
    const { world } = ctx.state;
    const model = { stream: "events", ...ctx.query, name: ctx.params.name, lines: world.lines };
    return ctx.view(Room, model, { fragments: [total(world), fragment("gadget", Total, { total: 0 })] });
  })
  .get("events", "/rooms/:name/events", signedIn, follow)
  .get("steps", "/rooms/:name/steps", anyone, (ctx) =>
    ctx.stream(async function* () {
      for (const text of ["One", "Two"])
        yield fragment("lines", Lines, { lines: [{ text }] }, { swap: "append" });
    }),
  );

const app = new Koa();
app.silent = true;
app.use(compress({ threshold: 0 }));
for (const client of ["htmx4", "htmx2", "turbo"]) {
  const site = waymark({
    routers: [router],
    use: [assets(), serveLibrary(client), session],
    bus,
    reloadState: ({ state }) => (state.signedIn = state.world.signedIn),
    menu: ["Kitchen", "Hall"].map((name) => ({
      caption: name,
      to: "room",
      params: { name },
      badge: ({ state }) => state.world.lines.length,
    })),
  });
  app.use(mount(`/${client}`, site));
}
app.use(assets());
const server = app.listen(Number(process.env.PORT), "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${server.address().port}`);
});
