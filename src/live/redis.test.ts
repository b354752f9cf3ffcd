import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setImmediate } from "node:timers/promises";
import { redisBus } from "koa-waymark/redis";
import { createClient } from "redis";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { serveLive } from "../../test/live-app.ts";
import { freePort, startRedis, withoutServices } from "../../test/services.ts";
import { codeOf } from "../../test/site.ts";

/** One process's share: a bus of its own and an app. */
async function startApp(url, options = {}) {
  const outages = [];
  const bus = redisBus({ url, onError: (error) => outages.push(error), ...options });
  onTestFinished(() => bus.close());
  const app = await serveLive(bus);
  const isUp = async () => {
    const stream = await app.connect();
    await stream.leave();
    return stream.response.ok;
  };
  return { ...app, bus, outages, isUp, publish: (...change) => bus.publish("news", change) };
}

test("a URL of another kind is refused without showing it", () => {
  for (const options of [undefined, {}, { url: "localhost:6379" }, { url: "http://:hunter2@localhost" }]) {
    expect(codeOf(() => redisBus(options))).toBe("invalid-option");
    expect(() => redisBus(options)).not.toThrow(/hunter2/);
  }
});

test.each(["redis://:hunter2@127.0.0.1:1/first", "redis://:hunter2%@127.0.0.1:1"])(
  "%s is refused at once, and not in the background",
  (url) => expect(() => redisBus({ url })).toThrow(/^redisBus\(\) cannot read its URL(?!.*hunter2)/),
);

test("without Redis, pages and publishing work, and streams get 503", async () => {
  const app = await startApp(`redis://127.0.0.1:${await freePort()}`);
  app.publish("a", "1");
  expect(await app.loadPage()).toBe("/events");
  expect((await app.connect()).response.status).toBe(503);
  expect([app.outages.length, app.errors]).toEqual([1, []]);
});

describe.skipIf(withoutServices)("with Redis", () => {
  async function start(options) {
    const redis = await startRedis(options);
    onTestFinished(() => redis.remove());
    const ask = async (...command) => {
      const client = await createClient({ url: redis.url }).connect();
      return client.sendCommand(command).finally(() => client.destroy());
    };
    return { ...redis, ask };
  }

  /** Stands between one app and Redis. While `isSilent`, connections stay open and nothing passes. */
  async function startRelay(port) {
    const relay = { isSilent: false };
    const server = createServer((near) => {
      const far = connect(port, "127.0.0.1");
      for (const [from, to] of [
        [near, far],
        [far, near],
      ]) {
        from.on("data", (bytes) => relay.isSilent || to.write(bytes));
        from.on("error", () => {}).on("close", () => to.destroy());
      }
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    return Object.assign(relay, { url: `redis://127.0.0.1:${server.address().port}` });
  }

  test("a change reaches another process, and a position is good in one that starts later", async () => {
    const { url } = await start();
    const [one, two] = [await startApp(url), await startApp(url)];
    await one.isUp();
    const stream = await two.subscribe();
    one.publish("rows", "1", "append");
    expect(await stream.texts()).toEqual(["1"]);
    one.publish("rows", "2", "append");
    await one.bus.close();
    const three = await startApp(url);
    expect(await (await three.connect({ "Last-Event-ID": stream.id })).texts()).toEqual(["2"]);
  });

  test("what is published just after the start and just before the close is stored, as documented", async () => {
    const { url, ask } = await start();
    const bus = redisBus({ url });
    bus.publish("member:7", { cents: 5 });
    await bus.close();
    expect((await ask("XRANGE", "waymark:changes", "-", "+")).map(([, fields]) => fields)).toEqual([
      ["reset", "1"],
      ["topic", "member:7", "change", '{"cents":5}'],
    ]);
    expect(await ask("TTL", "waymark:changes")).toBeGreaterThan(86_000);
  });

  test("the stream is trimmed, and a process has two connections whatever its topics", async () => {
    const { url, ask } = await start();
    const app = await startApp(url, { history: 200 });
    for (let n = 0; n < 1000; n++) {
      app.bus.publish(`topic ${n}`);
      if (n % 100 === 99) await app.isUp();
    }
    expect(await ask("XLEN", "waymark:changes")).toBeLessThan(400);
    expect(`${await ask("INFO", "clients")}`).toMatch(/connected_clients:3\b/);
  });

  test.each([false, true])("open pages catch up after an outage (data kept: %s)", async (persistent) => {
    const redis = await start({ persistent });
    const [one, two] = [await startApp(redis.url), await startApp(redis.url)];
    await one.isUp();
    const stream = await two.subscribe();
    const before = stream.id;
    await redis.stop("SIGKILL");
    two.world.state = "changed in the outage";
    one.publish("a", "lost");
    expect((await two.connect()).response.status).toBe(503);
    const page = await two.loadPage();

    await redis.start();
    expect(await stream.texts()).toEqual(["changed in the outage"]);
    await vi.waitUntil(one.isUp, 10_000);
    for (const late of [await two.connect({}, page), await two.connect({ "Last-Event-ID": before })])
      expect(await late.texts()).toEqual(["changed in the outage"]);
    const fresh = await two.subscribe();
    one.publish("a", "back");
    expect(await fresh.texts()).toEqual(["back"]);
    expect([one.outages.length, two.outages.length, two.errors]).toEqual([1, 1, []]);
  });

  test("a publish that one process lost to a silent network reaches the pages of another", async () => {
    const redis = await start();
    const relay = await startRelay(redis.port);
    const [cutOff, other] = [await startApp(relay.url), await startApp(redis.url)];
    await cutOff.isUp();
    const stream = await other.subscribe();
    relay.isSilent = true;
    other.world.state = "changed";
    cutOff.publish("a", "lost");
    expect((await cutOff.connect()).response.status).toBe(503);
    relay.isSilent = false;
    expect(await stream.texts()).toEqual(["changed"]);
    expect(other.outages).toEqual([]);
  });

  test("a Redis that refuses writes is one outage, however long", async () => {
    const { url, ask } = await start();
    const app = await startApp(url);
    const stream = await app.subscribe();
    await ask("CONFIG", "SET", "maxmemory", "1");
    app.publish("a", "lost");
    const attempts = async () => Number(/OOM:count=(\d+)/.exec(await ask("INFO", "errorstats"))?.[1]);
    await vi.waitUntil(async () => (await attempts()) >= 3, 10_000);
    app.world.state = "changed";
    await ask("CONFIG", "SET", "maxmemory", "0");
    expect(await stream.texts()).toEqual(["changed"]);
    expect(app.outages.length).toBe(1);
  });

  test.each([
    ["flushed", ["FLUSHALL"]],
    ["given an entry of another format", ["XADD", "waymark:changes", "*", "topic", "news", "change", "{"]],
  ])("when Redis is %s, pages get the current state", async (_, command) => {
    const { url, ask } = await start();
    const app = await startApp(url);
    const stream = await app.subscribe();
    app.world.state = "changed";
    await ask(...command);
    app.publish("a", "1");
    expect(await stream.texts()).toEqual(["changed"]);
  });

  const countResets = async (ask) =>
    (await ask("XRANGE", "waymark:changes", "-", "+")).filter(([, [field]]) => field === "reset").length;
  const asUser = (url) => url.replace("//", "//second:test@");
  const addUser = (ask, ...rights) => ask("ACL", "SETUSER", "second", "on", ">test", ...rights);

  test.each(["-xread", "-xrange", "-expire"])(
    "a process whose Redis user has %s reports one outage, and resets the others once at most",
    async (missing) => {
      const { url, ask } = await start();
      await (await startApp(url)).isUp();
      await addUser(ask, "~*", "+@all", missing);
      const faulty = await startApp(asUser(url));
      const attempts = async () => (await ask("ACL", "LOG")).reduce((sum, { count }) => sum + count, 0);
      await vi.waitUntil(async () => (await attempts()) >= 3, 20_000);
      expect(await countResets(ask)).toBeLessThanOrEqual(2);
      expect(faulty.outages.map(({ message }) => message)).toEqual([expect.stringMatching(/NOPERM/)]);
    },
  );

  test("a second outage is reported too", async () => {
    const { url, ask } = await start();
    const app = await startApp(url);
    const stream = await app.subscribe();
    for (const count of [1, 2]) {
      await ask("CLIENT", "KILL", "TYPE", "normal");
      expect(await stream.texts()).toEqual(["now"]);
      app.publish("a", "back");
      expect(await stream.texts()).toEqual(["back"]);
      expect(app.outages.length).toBe(count);
    }
  });

  test.each([
    ["before", async () => {}],
    ["after", setImmediate],
  ])("an event loop that is blocked %s a change is sent is no outage", async (_, untilSent) => {
    const { url } = await start();
    const app = await startApp(url);
    const stream = await app.subscribe();
    app.publish("a", "1");
    await Promise.resolve().then(() => untilSent());
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2200);
    expect(await stream.texts()).toEqual(["1"]);
    expect(app.outages).toEqual([]);
  });

  test("a process that has closed in good order leaves nothing to make up for", async () => {
    const { url, ask } = await start();
    const app = await startApp(url);
    await app.isUp();
    expect(await ask("HLEN", "waymark:changes:processes")).toBe(1);
    await app.bus.close();
    expect([await ask("HLEN", "waymark:changes:processes"), await countResets(ask)]).toEqual([0, 1]);
  });

  test("a running process answers the roll call of a new one, which no page notices", async () => {
    const { url, ask } = await start();
    const app = await startApp(url);
    const stream = await app.subscribe();
    const [id] = await ask("HKEYS", "waymark:changes:processes");
    await (await startApp(url)).isUp();
    await vi.waitUntil(async () => (await ask("HGET", "waymark:changes:processes", id)) > 1, 10_000);
    // It has the form of a change, so that version 0.1.0 passes over it as well.
    const [[, fields]] = await ask("XREVRANGE", "waymark:changes", "+", "-", "COUNT", "1");
    expect(fields).toEqual(["topic", "", "change", "null"]);
    app.publish("a", "1");
    expect(await stream.texts()).toEqual(["1"]);
  });

  test("pages catch up when a process was killed before it published, and is replaced", async () => {
    const { url, ask } = await start();
    const app = await startApp(url);
    const stream = await app.subscribe();
    const source = new URL("redis.ts", import.meta.url);
    const program = `import { redisBus } from "${source}"; redisBus({ url: "${url}" });`;
    const doomed = spawn(process.execPath, ["--input-type=module", "-e", program], { stdio: "inherit" });
    onTestFinished(() => void doomed.kill("SIGKILL"));
    await vi.waitUntil(async () => (await ask("HLEN", "waymark:changes:processes")) === 2, 20_000);
    doomed.kill("SIGKILL");
    await once(doomed, "exit");
    app.world.state = "committed";
    await startApp(url);
    expect(await stream.texts()).toEqual(["committed"]);
  });

  test.each([
    ["is replaced", false],
    ["reaches Redis again as it closes", true],
  ])("pages catch up when a process has dropped a change, and %s", async (_, isBackInTime) => {
    const { url, ask } = await start();
    await addUser(ask, "~*", "+@all");
    const app = await startApp(url);
    const stream = await app.subscribe();
    const cutOff = await startApp(asUser(url));
    await cutOff.isUp();
    await ask("ACL", "SETUSER", "second", "off");
    await ask("CLIENT", "KILL", "USER", "second");
    app.world.state = "changed";
    cutOff.publish("a", "lost");
    if (isBackInTime) await ask("ACL", "SETUSER", "second", "on");
    await cutOff.bus.close();
    if (!isBackInTime) await startApp(url);
    expect(await stream.texts()).toEqual(["changed"]);
  });

  test("a Redis user who is limited to the stream gets a warning, and live updates", async () => {
    const { url, ask } = await start();
    await addUser(ask, "~waymark:changes", "+@all");
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const app = await startApp(asUser(url));
    const stream = await app.subscribe();
    app.publish("a", "1");
    expect([await stream.texts(), app.outages]).toEqual([["1"], []]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('"waymark:changes:processes"')]]);
  });

  test("a page catches up on entries as version 0.1.0 wrote them", async () => {
    const { url, ask } = await start();
    await ask("XADD", "waymark:changes", "1-0", "reset", "1");
    await ask("XADD", "waymark:changes", "2-0", "topic", "news", "change", '["rows","old","append"]');
    const app = await startApp(url);
    expect(await (await app.connect({ "Last-Event-ID": "1-0" })).texts()).toEqual(["old"]);
  });
});
