import Router from "@koa/router";
import { anyone, fragment, guard, waymark } from "koa-waymark";
import { serve } from "./serve.ts";
import Live from "./views/live.marko";
import Text from "./views/text.marko";

export const text = (name, value, swap = "update") => fragment(name, Text, { text: value }, { swap });

/**
 * Serves a page at "/" whose tag follows "/events". A change is the arguments of `text`, and `world` is what a
 * database would hold. `live` and `options` override those of `ctx.live` and `waymark`.
 */
export async function serveLive(bus, { live, before = [], handler, ...options } = {}) {
  const world = { user: "ann", state: "now", onPageLoad() {}, onReload() {} };
  const signedIn = guard("signed in", ({ state }) => (state.user === "broken" ? fail() : state.user));
  const reloadState = async (ctx) => {
    await world.onReload();
    ctx.state.user = world.user;
  };
  const follow = (ctx) =>
    ctx.live({
      topic: "news",
      fragments: (change) => text(...change),
      current: () => text("all", world.state),
      ...live?.(ctx),
    });
  const router = new Router()
    .get("home", "/", anyone, (ctx) => {
      world.onPageLoad();
      return ctx.view(Live, { to: "events" });
    })
    .get("private", "/private", signedIn, () => {})
    .get("events", "/events", signedIn, handler ?? follow);
  const session = (ctx, next) => ((ctx.state.user = world.user), next());
  const server = await serve([
    ...before,
    waymark({ routers: [router], use: [session], bus, reloadState, ...options }),
  ]);

  const connect = async (headers = {}, path = "/events") =>
    listen(await server.request(path, { headers: { Accept: "text/event-stream", ...headers } }));
  /** A stream that has had the current state, so that what follows is changes only. */
  const subscribe = async (headers) => {
    const stream = await connect(headers);
    await stream.next();
    return stream;
  };
  const loadPage = async () => sourceIn(await server.text("/"));
  return { ...server, world, connect, subscribe, loadPage };
}

export const sourceIn = (html) => /src="([^"]+)"/.exec(html)[1].replaceAll("&amp;", "&");

/** Reads events as a browser does. `next()` gives the next that has data, or undefined at the end. */
export function listen(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let buffer = "";
  const stream = { response, id: undefined, leave: () => reader.cancel() };
  stream.nextBlock = async () => {
    while (!buffer.includes("\n\n")) {
      const { value, done } = await reader.read();
      if (done) return undefined;
      buffer += value;
    }
    const [block] = buffer.split("\n\n", 1);
    buffer = buffer.slice(block.length + 2);
    const fields = block.split(/\r\n|\r|\n/).map((line) => /^([^:]*):? ?(.*)$/s.exec(line).slice(1));
    const values = (name) => fields.filter(([key]) => key === name).map(([, value]) => value);
    stream.id = values("id")[0] ?? stream.id;
    return { name: values("event")[0], data: values("data").join("\n") };
  };
  stream.next = async () => {
    for (let event; (event = await stream.nextBlock());)
      if (event.name || event.data) return event.name ?? event.data;
  };
  /** The texts of the next events, until there are so many. */
  stream.texts = async (count = 1) => {
    const texts = [];
    while (texts.length < count) texts.push(...(await stream.next()).match(/(?<=<p>).*?(?=<\/p>)/gs));
    return texts;
  };
  return stream;
}

function fail() {
  throw new Error("The database is down");
}
