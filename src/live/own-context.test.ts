import { AsyncLocalStorage } from "node:async_hooks";
import { EventEmitter, on } from "node:events";
import Router from "@koa/router";
import { anyone, fragment, guard, memoryBus, waymark } from "koa-waymark";
import { expect, test, vi } from "vitest";
import { listen } from "../../test/live-app.ts";
import { serve } from "../../test/serve.ts";
import Run from "../../test/views/run.marko";

/** Ada follows a stream, and Bob's requests act on it. `seen` has, for each kind of work, whose context it ran in. */
async function start(answer, options) {
  const users = new AsyncLocalStorage();
  const seen = {};
  const note = (work) => void (seen[work] ??= new Set()).add(users.getStore());
  const bus = memoryBus();
  const steps = new EventEmitter();
  const inbox = fragment("inbox", Run, async () => (note("loader"), { run: () => note("render") }));
  const stuck = fragment("stuck", Run, ({ signal }) => {
    note("stuck");
    signal.addEventListener("abort", () => note("abort"));
    return new Promise(() => {});
  });
  const parts = { inbox, stuck };
  let response;
  const router = new Router()
    .get(
      "events",
      "/events",
      guard("noting", () => (note("guard"), true)),
      (ctx) => {
        response = ctx.res;
        return answer(ctx, { parts, steps, note });
      },
    )
    .post("send", "/send/:part", anyone, (ctx) => {
      ctx.publish("mail", ctx.params.part);
      steps.emit("step", ctx.params.part);
      ctx.status = 204;
    })
    .post("cut", "/cut", anyone, (ctx) => {
      response.destroy();
      ctx.status = 204;
    });
  const app = await serve([
    (ctx, next) => users.run(ctx.get("Example-User"), next),
    waymark({ routers: [router], bus, reloadState: () => note("reloadState"), ...options }),
  ]);
  const stream = listen(await app.request("/events", { headers: { "Example-User": "ada" } }));
  const asBob = (path) => app.request(path, { method: "POST", headers: { "Example-User": "bob" } });
  return { stream, asBob, seen };
}

const live = (ctx, { parts, note }) =>
  ctx.live({ topic: "mail", current: () => [], fragments: (part) => (note("choice"), parts[part]) });

const sequence = (ctx, { parts, steps, note }) =>
  ctx.stream(async function* (signal) {
    signal.addEventListener("abort", () => note("abort"));
    for await (const [part] of on(steps, "step", { signal })) yield (note("choice"), parts[part]);
  });

test.each([
  ["ctx.live()", live, {}],
  ["ctx.live() with heartbeats", live, { heartbeat: 5 }],
  ["ctx.stream()", sequence, { heartbeat: 5 }],
])("all work for %s runs in its viewer's async context", async (_, answer, options) => {
  const { stream, asBob, seen } = await start(answer, options);
  // Until the stream has sent its first state, a change would be merged into that.
  await stream.nextBlock();
  await stream.nextBlock();
  for (const _round of [1, 2]) {
    await asBob("/send/inbox");
    await stream.next();
  }
  await asBob("/send/stuck");
  await vi.waitUntil(() => seen.stuck, 10_000);
  await asBob("/cut");
  await vi.waitUntil(() => seen.abort, 10_000);
  const works = ["guard", "reloadState", "choice", "loader", "render", "stuck", "abort"];
  expect(seen).toEqual(Object.fromEntries(works.map((work) => [work, new Set(["ada"])])));
});
