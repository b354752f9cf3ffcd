import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { anyone, createRouter, fragment, guard, memoryBus, rowFragments, waymark } from "koa-waymark";
import { describe, expect, test, vi } from "vitest";
import { word } from "../../test/fragments.ts";
import { listen } from "../../test/live-app.ts";
import { reading, serve } from "../../test/serve.ts";
import { serveHandler } from "../../test/site.ts";
import Record from "../../test/views/record.marko";
import Slots from "../../test/views/slots.marko";
import { FEED } from "./bus.ts";

/** `fragmentsOf(ctx)` gives a page's fragments. */
async function site(fragmentsOf, options = {}) {
  const bus = memoryBus();
  const show = (ctx) => ctx.view(Slots, { names: [], isLive: true }, { fragments: fragmentsOf(ctx) });
  const router = createRouter()
    .get("page", "/:id", options.guard ?? anyone, show)
    .get("old", "/old/:number", anyone, (ctx) => ctx.forward("page", { id: ctx.params.number }));
  const server = await serve(waymark({ routers: [router], bus, reloadState: () => {}, ...options.app }));
  const srcOf = async (path) => /src="([^"]+)"/.exec(await server.text(path))?.[1].replaceAll("&amp;", "&");
  const connect = async (src, position = "") => {
    const headers = { Accept: "text/event-stream", "HX-Request": "true", "Last-Event-ID": position };
    const stream = reading(await server.request(src, { headers }));
    await stream.until("id: ");
    return stream;
  };
  return { ...server, bus, srcOf, connect, follow: async (path = "/7") => connect(await srcOf(path)) };
}

const partial = (id, html, swap = "innerHTML") =>
  `<hx-partial hx-target="#${id}" hx-swap="${swap}">${html}</hx-partial>`;

test("a change runs only the loaders of its topic", async () => {
  const parts = [word("a", "A", { live: "one" }), word("b", "B", { live: ["two", "three"] }), word("c", "C")];
  const { bus, follow } = await site(() => parts);
  const stream = await follow();
  for (const { load } of parts) load.mockClear();
  bus.publish("three");
  await stream.until(partial("b", "B"));
  expect(parts.map(({ load }) => load.mock.calls.length)).toEqual([0, 1, 0]);
});

test("the stream has the page's query, and catches up from where the page was", async () => {
  const { bus, srcOf, connect } = await site((ctx) => [word("a", ctx.search, { live: "one" })]);
  const src = await srcOf("/7?q=x");
  bus.publish("one");
  await (await connect(src)).until(partial("a", "?q=x"));
});

test("a page without live fragments has no stream", async () => {
  const { srcOf, status } = await site(() => [word("a", "A")]);
  expect([await srcOf("/7"), await status("/7?waymark-live=1")]).toEqual([undefined, 204]);
});

test("the page's guard decides at the start and before each event", async () => {
  let isAllowed = true;
  const part = word("a", "A", { live: "one" });
  const { bus, follow, status } = await site(() => [part], { guard: guard("member", () => isAllowed) });
  const stream = await follow();
  isAllowed = false;
  bus.publish("one");
  expect(await stream.rest()).toMatch(/^[^<]*waymark-end/);
  expect(await status("/7?waymark-live=1")).toBe(403);
});

test.each([0, 1, 2])("a stream ends when guard %i of three refuses", async (refuser) => {
  let refusing = -1;
  const [ofApp, ofRouter, ofRoute] = [0, 1, 2].map((i) => guard(`guard ${i}`, () => i !== refusing));
  const bus = memoryBus();
  const router = createRouter()
    .use(ofRouter)
    .get("events", "/", ofRoute, (ctx) => ctx.live({ topic: "one", current: () => word("a", "A") }));
  const { request } = await serve(waymark({ routers: [router], use: [ofApp], bus, reloadState() {} }));
  const stream = listen(await request("/"));
  await stream.next();
  refusing = refuser;
  bus.publish("one");
  expect(await stream.next()).toBe("waymark-end");
});

test("a page that has missed changes gets those of its topic, and not of one that starts alike", async () => {
  const bus = memoryBus();
  const live = (ctx) =>
    ctx.live({ topic: "member:7", current: () => [], fragments: (text) => word(text, text) });
  const { request } = await serveHandler(live, { bus });
  const headers = { "Last-Event-ID": bus[FEED].position };
  bus.publish("member:70", "theirs");
  bus.publish("member:7", "mine");
  expect(await reading(await request("/", { headers })).until("mine")).not.toContain("theirs");
});

test.each(["/7", "/old/7"])(
  "on %s, losing access empties a slot and gaining it fills it, with no change",
  async (path) => {
    let owner = "7";
    const own = guard("own", ({ params }) => params.id === owner);
    const parts = [word("a", "A", { live: "one" }), word("audit", "AUDIT", { guard: own })];
    const { follow, bus } = await site(() => parts, { app: { heartbeat: 20 } });
    const stream = await follow(path);
    bus.publish("one");
    expect(await stream.until(partial("a", "A"))).not.toContain("audit");
    owner = "8";
    await stream.until(partial("audit", ""));
    owner = "7";
    await stream.until(partial("audit", "AUDIT"));
  },
);

describe("access that changes while the page is not connected", () => {
  async function guarded(isAllowed, text = "AUDIT") {
    const access = { isAllowed };
    const audit = word("audit", text, { guard: guard("staff", () => setTimeout(1, access.isAllowed)) });
    const server = await site(() => [word("a", "A", { live: "one" }), audit]);
    const src = await server.srcOf("/7");
    let position;
    /** Connects from where the last connection ended, and gives the first event's markup. */
    async function firstEvent() {
      const stream = await server.connect(src, position);
      const [, id, data = ""] = /id: (.*)\n(?:data: (.*))?/.exec(await stream.until("id: "));
      await stream.leave();
      position = id;
      return data;
    }
    return { access, firstEvent };
  }

  test.each([true, false])("shows at once, and only then (allowed at first: %s)", async (isAllowed) => {
    const { access, firstEvent } = await guarded(isAllowed);
    for (let round = 0; round < 3; round++) {
      access.isAllowed = !access.isAllowed;
      expect(await firstEvent()).toBe(partial("audit", access.isAllowed ? "AUDIT" : ""));
      expect(await firstEvent()).toBe("");
    }
  });

  test.each([true, false])("a page that is up to date gets nothing (allowed: %s)", async (isAllowed) => {
    expect(await (await guarded(isAllowed)).firstEvent()).toBe("");
  });

  test("a slot whose loader failed when access returned is filled at the next attempt", async () => {
    const load = vi.fn().mockRejectedValueOnce(new Error("down")).mockResolvedValue("AUDIT");
    const { access, firstEvent } = await guarded(false, load);
    access.isAllowed = true;
    expect(await firstEvent()).toBe("");
    expect(await firstEvent()).toContain(partial("audit", "AUDIT"));
  });
});

test("a guarded fragment needs reloadState, as a guarded route does", async () => {
  const part = word("a", "A", { live: "one", guard: guard("staff", () => true) });
  const { status, errors } = await site(() => [part], { app: { reloadState: undefined } });
  expect([await status("/7?waymark-live=1"), errors[0].message]).toEqual([
    500,
    expect.stringContaining("reloadState"),
  ]);
});

test("`changes` sends a row instead of the list, but not past the list's guard", async () => {
  let isAllowed = true;
  const people = rowFragments("people", Record);
  const changes = vi.fn((person) => people.append(person));
  const { bus, follow } = await site(() => [
    people.list([], { live: "people", changes, guard: guard("staff", () => isAllowed) }),
  ]);
  const stream = await follow();
  bus.publish("people", { id: 1, name: "Ada" });
  await stream.until(partial("people", "<li id=people-1>Ada</li>", "beforeend"));
  isAllowed = false;
  bus.publish("people", { id: 2, name: "Bob" });
  expect(await stream.until(partial("people", ""))).not.toContain("Bob");
  expect(changes).toHaveBeenCalledOnce();
});

test("when access returns, a row that was sent before does not overwrite the list as it is now", async () => {
  let [isAllowed, name] = [true, "Ada"];
  const people = rowFragments("people", Record, { guard: guard("staff", () => isAllowed) });
  const list = people.list(() => [{ id: 1, name }], { live: "people", changes: people.replace });
  const { bus, follow } = await site(() => [list], { app: { heartbeat: 20 } });
  const stream = await follow();
  bus.publish("people", { id: 1, name });
  await stream.until("Ada");
  isAllowed = false;
  await stream.until(partial("people", ""));
  [isAllowed, name] = [true, "Ada King"];
  const events = await stream.until(partial("people", "<li id=people-1>Ada King</li>"));
  expect(events.match(/Ada[^<]*/g).at(-1)).toBe("Ada King");
});

test("when access returns together with a change, the list holds the new row once", async () => {
  let isAllowed = false;
  const log = word("log", "ALL", {
    live: "log",
    guard: guard("staff", () => isAllowed),
    changes: () => word("log", "NEW", { swap: "append" }),
  });
  const { bus, follow } = await site(() => [log]);
  const stream = await follow();
  isAllowed = true;
  bus.publish("log");
  expect((await stream.until("NEW")).match(/ALL|NEW/g).at(-1)).toBe("ALL");
});

test("a nested list that links append to is sent whole, in the place of what its slot has", async () => {
  const inner = word("inner", "ALL", { live: "one", swap: "append" });
  const { bus, follow } = await site(() => [fragment("outer", Slots, { names: [] }, { fragments: [inner] })]);
  const stream = await follow();
  bus.publish("one");
  expect(await stream.until("</hx-partial>")).toContain(partial("inner", "ALL"));
});

test("after a forward, a loader reads the parameters that its guard has judged", async () => {
  const { bus, follow } = await site((ctx) => [word("a", () => `No. ${ctx.params.id}`, { live: "one" })]);
  const stream = await follow("/old/7");
  bus.publish("one");
  expect(await stream.until("</hx-partial>")).toContain("No. 7");
});

test("a loader reads the same path and query in the stream as on the page", async () => {
  const { bus, follow } = await site((ctx) => [word("a", () => ctx.url, { live: "one" })], {
    app: { base: "/app" },
  });
  const stream = await follow("/app/7?q=x");
  bus.publish("one");
  expect(await stream.until("</hx-partial>")).toContain(partial("a", "/7?q=x"));
});

test("a user's text in an attribute does not reach htmx as a tag", async () => {
  const { bus, follow } = await site(() => [
    fragment("a", Record, { rowId: "</hx-partial><hx-x>" }, { live: "one" }),
  ]);
  const stream = await follow();
  bus.publish("one");
  expect(await stream.until("</li>")).toContain("&lt;/hx-partial>&lt;hx-x>");
});

test("`changes` that gives nothing is named", async () => {
  const { bus, follow, errors } = await site(() => [word("a", "A", { live: "one", changes() {} })]);
  const stream = await follow();
  bus.publish("one");
  await stream.rest();
  expect(errors[0].message).toMatch(/"changes" of the fragment "a" gave undefined/);
});

describe("which pages are followed", () => {
  const show = (ctx) =>
    ctx.view(Slots, { names: [], isLive: true }, { fragments: [word("a", "A", { live: "one" })] });

  test("not the error page, whose address would fail again at every attempt", async () => {
    const { text } = await serveHandler((ctx) => ctx.throw(500), { errorPage: show });
    expect(await text("/")).toBe("");
  });

  test("not the page of a refusal, which the guard has not let in", async () => {
    const { text } = await serveHandler(() => {}, {
      use: [guard("nobody", () => false, { otherwise: show })],
      reloadState() {},
    });
    expect(await text("/")).toBe("");
    expect(await text("/?waymark-live=1")).toBe("");
  });

  test("a page whose handler has chosen the status of an error", async () => {
    const { status } = await serveHandler((ctx) => {
      ctx.status = 404;
      return show(ctx);
    });
    expect([await status("/"), await status("/?waymark-live=1")]).toEqual([404, 200]);
  });

  test("a page that later middleware answers, but not the answer to a post that has no page", async () => {
    const { text, status, request } = await serve([waymark({ routers: [] }), show]);
    expect([await text("/"), await status("/?waymark-live=1")]).toEqual([
      expect.stringContaining("<way-live"),
      200,
    ]);
    expect(await (await request("/", { method: "POST" })).text()).toBe("");
  });
});

describe("share", () => {
  /** Each load gives the version of the data at its start, once it is let go. */
  async function board(options = {}) {
    const data = { version: 0, isHeld: false };
    const loads = [];
    const load = (key) => (request) => {
      const text = `${key}:v${data.version}`;
      if (!data.isHeld) return text;
      const { promise, resolve, reject } = Promise.withResolvers();
      loads.push({ key, signal: request.signal, finish: () => resolve(text), fail: reject });
      return promise;
    };
    const server = await site(({ params: { id } }) => [
      word("board", load(id), { live: "board", share: id, ...options }),
    ]);
    const change = () => {
      Object.assign(data, { version: data.version + 1, isHeld: true });
      server.bus.publish("board");
    };
    const viewers = (...paths) => Promise.all(paths.map(server.follow));
    const begun = (count) => expect.poll(() => loads.length).toBe(count);
    return { ...server, data, loads, change, viewers, begun };
  }

  test("viewers with one key share one load, and never another key's", async () => {
    const { viewers, change, loads, begun } = await board();
    const streams = await viewers("/x", "/x", "/y", "/x");
    change();
    await begun(2);
    for (const { finish } of loads) finish();
    const seen = await Promise.all(streams.map((stream) => stream.until("</hx-partial>")));
    expect(seen.map((text) => /\w:v\d/.exec(text)[0])).toEqual(["x:v1", "x:v1", "y:v1", "x:v1"]);
    expect(loads.length).toBe(2);
  });

  test("two fragments with one key each have their own load", async () => {
    const { bus, follow } = await site(() =>
      ["a", "b"].map((name) => word(name, name.toUpperCase(), { live: "one", share: "all" })),
    );
    const stream = await follow();
    bus.publish("one");
    expect(await stream.until('"#b"')).toContain(partial("a", "A") + partial("b", "B"));
  });

  test("nobody joins a slow load that began before the change that they wait for", async () => {
    const { viewers, srcOf, request, change, loads, begun, data } = await board();
    const [[early], src] = [await viewers("/x"), await srcOf("/x")];
    change();
    await begun(1);
    change();
    const late = reading(await request(src, { headers: { Accept: "text/event-stream" } }));
    await begun(2);
    loads[1].finish();
    expect(await late.until("</hx-partial>")).toContain("x:v2");
    data.isHeld = false;
    loads[0].finish();
    await early.until("x:v2");
  });

  test("a load goes on for the others when the viewer who began it leaves", async () => {
    const { srcOf, connect, change, loads, begun, server } = await board();
    const src = await srcOf("/x");
    const [[, response], first] = await Promise.all([once(server, "request"), connect(src)]);
    const second = await connect(src);
    change();
    await begun(1);
    await Promise.all([once(response, "close"), first.leave()]);
    loads[0].finish();
    await second.until("x:v1");
    expect([loads.length, loads[0].signal.aborted]).toEqual([1, false]);
  });

  test("a failure ends each viewer's stream, and is not kept for the next connection", async () => {
    const { viewers, change, loads, begun, errors, data, connect } = await board();
    const streams = await viewers("/x", "/x");
    change();
    await begun(1);
    loads[0].fail(new Error("down"));
    for (const stream of streams) expect(await stream.rest()).toMatch(/id: lost\n\n$/);
    expect([loads.length, errors[0].message]).toEqual([1, "down"]);
    data.isHeld = false;
    await (await connect("/x?waymark-live=1&waymark-after=lost")).until("x:v1");
  });

  test("each viewer's guard is asked, and a page never shares", async () => {
    const refusals = [];
    const { viewers, change, loads, begun, text, data } = await board({
      guard: guard("first", () => !refusals.shift()),
    });
    const streams = await viewers("/x", "/x");
    refusals.push(false, true);
    change();
    await begun(1);
    loads[0].finish();
    const seen = await Promise.all(streams.map((stream) => stream.until("</hx-partial>")));
    expect(seen.map((each) => each.includes("x:v1")).sort()).toEqual([false, true]);
    Object.assign(data, { version: 5, isHeld: false });
    expect(await text("/x", { "HX-Request": "true", "HX-Target": "board" })).toBe("x:v5");
  });
});
