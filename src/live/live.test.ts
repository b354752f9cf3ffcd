import { randomUUID } from "node:crypto";
import { once } from "node:events";
import Router from "@koa/router";
import compress from "koa-compress";
import { anyone, fragment, memoryBus, signedLink, waymark } from "koa-waymark";
import { redisBus } from "koa-waymark/redis";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { listen, serveLive, sourceIn, text } from "../../test/live-app.ts";
import { serve } from "../../test/serve.ts";
import { startRedis, withoutServices } from "../../test/services.ts";
import { codeOf } from "../../test/site.ts";
import Live from "../../test/views/live.marko";
import Menu from "../../test/views/menu.marko";
import Text from "../../test/views/text.marko";
import { FEED } from "./bus.ts";

describe("on the memory bus", () => behaves(memoryBus));

describe.skipIf(withoutServices)("on the Redis bus", () => {
  let redis;
  beforeAll(async () => (redis = await startRedis()));
  afterAll(() => redis.remove());
  behaves((options) => redisBus({ url: redis.url, key: randomUUID(), ...options }));
});

function behaves(makeBus) {
  async function start({ history, ...options } = {}) {
    const bus = makeBus({ history });
    onTestFinished(() => bus.close());
    const arrived = () => bus[FEED].isReady();
    await arrived();
    const publish = (...change) => bus.publish("news", change);
    return { bus, publish, arrived, ...(await serveLive(bus, options)) };
  }

  /** A fragment whose loader the test holds. */
  function held(name, swap) {
    const started = Promise.withResolvers();
    const loaded = Promise.withResolvers();
    const load = () => (started.resolve(), loaded.promise);
    return {
      fragment: fragment(name, Text, load, { swap }),
      started: started.promise,
      release: (value) => loaded.resolve({ text: value }),
    };
  }

  test("a change reaches the streams of its topic, each in its dialect and language", async () => {
    const { bus, subscribe } = await start({
      messages: { en: { hello: "Hello" }, de: { hello: "Hallo" } },
      live: (ctx) => ({
        topic: ["news", "sport"],
        fragments: (change, topic) => text(topic, `${ctx.t("hello")} ${change.name}`),
      }),
    });
    const htmx = await subscribe({ "Accept-Language": "de" });
    const turbo = await subscribe({ Accept: "text/event-stream, text/vnd.turbo-stream.html" });
    bus.publish("weather", { name: "nobody" });
    bus.publish("sport", { name: "<Zoë>" });
    expect(await htmx.next()).toBe(
      '<hx-partial hx-target="#sport" hx-swap="innerHTML"><p>Hallo &lt;Zoë></p></hx-partial>',
    );
    expect(await turbo.next()).toBe(
      '<turbo-stream action="update" target="sport"><template><p>Hello &lt;Zoë></p></template></turbo-stream>',
    );
  });

  test("without `fragments`, each change sends the current state", async () => {
    const { bus, world, subscribe } = await start({ live: () => ({ fragments: undefined }) });
    const stream = await subscribe();
    world.state = "later";
    bus.publish("news");
    expect(await stream.texts()).toEqual(["later"]);
  });

  test("text with line breaks arrives whole, past compression", async () => {
    const { publish, subscribe } = await start({ before: [compress({ threshold: 0, filter: () => true })] });
    const stream = await subscribe({ "Accept-Encoding": "gzip" });
    publish("a", "one\r\rid: 9\r\n\nevent: waymark-end\n two");
    expect(await stream.texts()).toEqual(["one\n\nid: 9\n\nevent: waymark-end\n two"]);
    expect(stream.response.headers.get("Content-Encoding")).toBe(null);
    expect(stream.response.headers.get("X-Accel-Buffering")).toBe("no");
  });

  test("a burst is merged, except for what adds to the page", async () => {
    const slow = held("slow");
    const { publish, arrived, subscribe } = await start({
      live: () => ({ fragments: (change) => (change[0] === "slow" ? slow.fragment : text(...change)) }),
    });
    const stream = await subscribe();
    publish("slow");
    await slow.started;
    for (const n of [1, 2, 3]) {
      publish("total", `total ${n}`);
      publish("rows", `row ${n}`, "append");
    }
    await arrived();
    slow.release("first");
    expect(await stream.texts(5)).toEqual(["first", "row 1", "row 2", "total 3", "row 3"]);
  });

  test("a client that reconnects gets what it missed, once and in order", async () => {
    const { publish, subscribe, connect } = await start();
    const first = await subscribe();
    publish("rows", "1", "append");
    await first.next();
    await first.leave();
    publish("rows", "2", "append");
    publish("rows", "3", "append");
    const second = await connect({ "Last-Event-ID": first.id });
    publish("rows", "4", "append");
    expect(await second.texts(3)).toEqual(["2", "3", "4"]);
  });

  test("a position is good for as many changes as the history holds", async () => {
    const { publish, subscribe, connect } = await start({ history: 2 });
    const { id } = await subscribe();
    publish("a", "1");
    publish("b", "2");
    expect(await (await connect({ "Last-Event-ID": id })).texts()).toEqual(["1", "2"]);
    publish("c", "3");
    expect(await (await connect({ "Last-Event-ID": id })).texts()).toEqual(["now"]);
  });

  test.each(["", "~", "0-0", "-", "99999999999999999999999-1", "%zz"])(
    "the unknown position %j gets the current state",
    async (id) => {
      const { connect } = await start();
      expect(await (await connect({ "Last-Event-ID": id })).texts()).toEqual(["now"]);
    },
  );

  test("a page that has missed nothing gets only what follows", async () => {
    const { publish, arrived, loadPage, connect } = await start();
    publish("a", "before the page");
    await arrived();
    const stream = await connect({}, await loadPage());
    publish("rows", "after", "append");
    expect(await stream.texts()).toEqual(["after"]);
  });

  test("a change while the page's data is loading is not lost", async () => {
    const { world, publish, loadPage, connect } = await start();
    world.onPageLoad = () => publish("a", "meanwhile");
    expect(await (await connect({}, await loadPage())).texts()).toEqual(["meanwhile"]);
  });

  test("a row that the page may already have is not added: the page gets the current state", async () => {
    const { world, publish, loadPage, connect } = await start();
    world.onPageLoad = () => publish("rows", "meanwhile", "append");
    const stream = await connect({}, await loadPage());
    expect(await stream.texts()).toEqual(["now"]);
    publish("rows", "after", "append");
    expect(await stream.texts()).toEqual(["after"]);
  });

  test("nor is a row that came while the current state was loading, also after a reconnection", async () => {
    const slow = held("all");
    const states = [slow.fragment];
    const { publish, arrived, connect } = await start({
      live: () => ({ current: () => states.shift() ?? text("all", "with the row") }),
    });
    const stream = await connect();
    await slow.started;
    publish("rows", "row", "append");
    await arrived();
    slow.release("perhaps with the row");
    await stream.next();
    const again = await connect({ "Last-Event-ID": stream.id });
    expect(await stream.texts()).toEqual(["with the row"]);
    expect(await again.texts()).toEqual(["with the row"]);
  });

  test("heartbeats keep the position of a quiet stream young", async () => {
    const { bus, publish, subscribe, connect } = await start({ history: 2, heartbeat: 5 });
    const stream = await subscribe();
    for (const n of [1, 2, 3]) bus.publish("weather", n);
    await bus[FEED].isReady();
    while (stream.id !== bus[FEED].position) expect((await stream.nextBlock()).data).toBe("");
    publish("a", "missed");
    expect(await (await connect({ "Last-Event-ID": stream.id })).texts()).toEqual(["missed"]);
  });

  test("someone who signs out gets nothing more, and is refused from then on", async () => {
    const { world, publish, subscribe, connect } = await start();
    const stream = await subscribe();
    world.user = undefined;
    publish("a", "secret");
    expect([await stream.next(), await stream.next()]).toEqual(["waymark-end", undefined]);
    expect((await connect({ "Last-Event-ID": stream.id })).response.status).toBe(403);
  });

  test("a heartbeat ends the stream of someone who has signed out", async () => {
    const { world, subscribe } = await start({ heartbeat: 5 });
    const stream = await subscribe();
    world.user = undefined;
    expect(await stream.next()).toBe("waymark-end");
  });

  test.each([
    ["a guard", (world) => (world.user = "broken")],
    ["the reload", (world) => (world.onReload = () => Promise.reject(new Error("The database is down")))],
  ])("when %s fails, nothing is sent, and nothing is lost", async (_, breakIt) => {
    const { world, errors, publish, subscribe, connect } = await start();
    const stream = await subscribe();
    breakIt(world);
    publish("rows", "kept", "append");
    expect(await stream.next()).toBe(undefined);
    expect(errors.map(({ message }) => message)).toEqual(["The database is down"]);
    Object.assign(world, { user: "ann", onReload() {} });
    expect(await (await connect({ "Last-Event-ID": stream.id })).texts()).toEqual(["kept"]);
  });

  test("a guard that fails at connection gives an empty 503, where a page gets 403", async () => {
    const { world, connect, status } = await start({ errorPage: (ctx) => (ctx.body = "Sorry") });
    world.user = "broken";
    const { response } = await connect();
    expect([response.status, response.headers.get("Content-Length")]).toEqual([503, "0"]);
    expect(await status("/private")).toBe(403);
  });

  test("a change that cannot be rendered does not come back", async () => {
    const { errors, publish, subscribe, connect } = await start();
    const stream = await subscribe();
    publish("no id");
    expect(await stream.next()).toBe(undefined);
    expect(errors.map(({ code }) => code)).toEqual(["invalid-fragment"]);
    expect(await (await connect({ "Last-Event-ID": stream.id })).texts()).toEqual(["now"]);
  });

  test.each([
    ["the tag under htmx", "", { "HX-Request": "true", "HX-Current-URL": "http://localhost/" }],
    ["htmx's EventSource", "?waymark-client=htmx", { Referer: "http://localhost/" }],
    ["Turbo's EventSource", "?waymark-client=turbo", { Referer: "http://localhost/" }],
  ])("a menu has the viewer's page and fresh verdicts, for %s", async (_, query, headers) => {
    const { bus, world, connect } = await start({
      menu: [
        { caption: "Home", to: "home" },
        { caption: "Private", to: "private", when: ({ state }) => state.user === "ann" },
      ],
      live: () => ({ fragments: undefined, current: () => fragment("menu", Menu, {}, { swap: "replace" }) }),
    });
    const stream = await connect(headers, `/events${query}`);
    const before = await stream.next();
    expect(before).toMatch(query.includes("turbo") ? /^<turbo-stream/ : /^<hx-partial/);
    expect(before).toMatch(/aria-current=page>Home.*Private/);
    world.user = "bob";
    bus.publish("news");
    expect(await stream.next()).toMatch(/aria-current=page>Home(?!.*Private)/);
  });

  test("more than a thousand changes at once give the current state", async () => {
    const slow = held("slow");
    const { publish, arrived, subscribe } = await start({ live: () => ({ fragments: () => slow.fragment }) });
    const stream = await subscribe();
    publish();
    await slow.started;
    for (let n = 0; n < 1001; n++) publish();
    await arrived();
    slow.release("first");
    expect(await stream.texts(2)).toEqual(["first", "now"]);
  });

  test.each([
    ["a thousand changes", { changes: 1001 }],
    ["three heartbeats", { changes: 0, heartbeat: 20 }],
  ])("a reader that takes nothing for %s is dropped", async (_, { changes, heartbeat }) => {
    let response;
    const { open, errors, publish } = await start({
      heartbeat,
      live: (ctx) => ((response = ctx.res), { current: () => text("all", "x".repeat(20_000_000)) }),
    });
    await open("/events").body;
    const connection = response.stream ?? response;
    await vi.waitUntil(() => connection.writableNeedDrain || connection.closed, 10_000);
    for (let n = 0; n < changes; n++) publish("a", "b");
    await vi.waitUntil(() => connection.closed, 10_000);
    expect([response.writableEnded, errors]).toEqual([false, []]);
  });

  test("a stream that its client has left does no more work", async () => {
    const responses = [];
    const renders = [];
    const { errors, publish, subscribe } = await start({
      live(ctx) {
        const n = responses.push(ctx.res);
        return { fragments: (change) => (renders.push(n), text(...change)) };
      },
    });
    const [left, staying] = [await subscribe(), await subscribe()];
    await Promise.all([left.leave(), once(responses[0], "close")]);
    publish("a", "b");
    await staying.next();
    expect([renders, errors]).toEqual([[2], []]);
  });

  test("nothing is loaded for a client that left before its stream opened", async () => {
    const [entered, handled] = [Promise.withResolvers(), Promise.withResolvers()];
    const loads = [];
    const { open, errors, publish, subscribe } = await start({
      async handler(ctx) {
        const { who = "staying" } = ctx.query;
        if (who === "leaving") await (entered.resolve(), once(ctx.res, "close"));
        await ctx.live({ topic: "news", current: () => (loads.push(who), text("a", who)) });
        handled.resolve();
      },
    });
    const { leave } = open("/events?who=leaving");
    await entered.promise;
    leave();
    await handled.promise;
    const staying = await subscribe();
    publish();
    await staying.next();
    expect([loads, errors]).toEqual([["staying", "staying"], []]);
  });

  test("closing the bus ends its streams for now, refuses new ones, and lets the server close", async () => {
    const { bus, server, publish, subscribe, connect } = await start();
    const stream = await subscribe();
    await bus.close();
    expect(await stream.next()).toBe(undefined);
    expect((await connect()).response.status).toBe(503);
    publish("a", "too late");
    server.close();
    await once(server, "close");
  });

  test("a topic or a change that cannot travel is refused", async () => {
    const { bus } = await start();
    for (const topic of ["", 7, undefined, "x".repeat(201), "\ud800"])
      expect(codeOf(() => bus.publish(topic))).toBe("invalid-topic");
    for (const change of [1n, () => {}, "x".repeat(16 * 1024)])
      expect(codeOf(() => bus.publish("news", change))).toBe("invalid-change");
  });
}

test("an id from before a restart gets the current state", async () => {
  const { id } = await (await serveLive(memoryBus())).subscribe();
  const { connect } = await serveLive(memoryBus());
  expect(await (await connect({ "Last-Event-ID": id })).texts()).toEqual(["now"]);
});

test("the tag keeps a signed link valid under a prefix, on the default bus, and writes no script", async () => {
  const router = new Router()
    .get("home", "/", anyone, (ctx) => {
      ctx.publish("news", "meanwhile");
      return ctx.view(Live, { to: "events", params: { id: 7 }, signedFor: 60 });
    })
    .get("events", "/events/:id", signedLink, (ctx) =>
      ctx.live({ topic: "news", fragments: (change) => text("a", change), current: () => [] }),
    );
  const app = await serve(
    waymark({ routers: [router], base: "/app", secret: "s".repeat(32), reloadState() {} }),
  );
  const page = await app.text("/app/");
  expect(page).toMatch(/^<way-live src="\/app\/events\/7\?[^"]+" hidden><\/way-live>$/);
  expect(await listen(await app.request(sourceIn(page))).texts()).toEqual(["meanwhile"]);
});

test("a tag whose link cannot be made is reported, and leaves the page standing", async () => {
  const router = new Router().get("home", "/", anyone, (ctx) => ctx.view(Live, { to: "hone" }));
  const { status, errors } = await serve(waymark({ routers: [router] }));
  expect([await status("/"), errors[0].code]).toEqual([200, "unknown-route"]);
});

test.each([
  [{ reloadState: undefined }, /needs the option "reloadState"/],
  [{ live: () => ({ current: undefined }) }, /needs "current"/],
  [{ live: () => ({ topic: undefined }) }, /A topic is a text/],
])("a set-up mistake is named: %#", async (options, message) => {
  const { status, errors } = await serveLive(memoryBus(), options);
  expect(await status("/events")).toBe(500);
  expect(errors[0].message).toMatch(message);
});

test("HEAD opens no stream", async () => {
  const { request } = await serveLive(memoryBus(), { live: () => ({ current: expect.unreachable }) });
  const { status, headers } = await request("/events", { method: "HEAD" });
  expect([status, headers.get("Content-Type")]).toEqual([200, "text/event-stream; charset=utf-8"]);
});
