import { AsyncLocalStorage } from "node:async_hooks";
import { tracingChannel } from "node:diagnostics_channel";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Router from "@koa/router";
import { SpanStatusCode, trace } from "@opentelemetry/api";
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-node";
import { fragment, guard, waymark } from "koa-waymark";
import { expect, onTestFinished, test } from "vitest";
import { listen } from "../../test/live-app.ts";
import { reading, serve } from "../../test/serve.ts";
import { writeProject } from "../../test/type-check.ts";
import Page from "../../test/views/page.marko";
import Run from "../../test/views/run.marko";
import Text from "../../test/views/text.marko";

async function start(load, before = []) {
  const signedIn = guard("signed in", () => true);
  const rates = fragment("rates", Text, load);
  const router = new Router()
    .get("home", "/", signedIn, (ctx) => ctx.view(Page, { slots: ["rates"] }, { fragments: [rates] }))
    .get("/broken", signedIn, (ctx) => ctx.view(Run, { run: () => ctx.throw(500, "Broken") }))
    .get("events", "/events", signedIn, (ctx) => ctx.live({ topic: "news", current: () => rates }))
    .get("/steps/:id", signedIn, (ctx) =>
      ctx.stream(async function* () {
        yield fragment("step", Text, { text: "1" });
      }),
    );
  return serve([...before, waymark({ routers: [router], reloadState() {} })]);
}

test("a channel's events come in order, and a bound store reaches the work", async () => {
  const loader = tracingChannel("koa-waymark:loader");
  const store = new AsyncLocalStorage();
  const events = [];
  const names = ["start", "end", "error", "asyncStart", "asyncEnd"];
  const subscribers = Object.fromEntries(
    names.map((name) => [name, ({ ctx }) => events.push(`${name} ${ctx.path}`)]),
  );
  loader.subscribe(subscribers);
  loader.start.bindStore(store, ({ name }) => name);
  onTestFinished(() => {
    loader.unsubscribe(subscribers);
    loader.start.unbindStore(store);
  });
  const { status, errors } = await start(async () => {
    await null;
    throw new Error(`In ${store.getStore()}`);
  });
  expect([await status("/"), errors[0].message]).toEqual([500, "In rates"]);
  expect(events).toEqual(names.map((name) => `${name} /`));
});

test("the manual's sample makes spans below the request's", async () => {
  const exporter = new InMemorySpanExporter();
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
  const sample = /^```ts\n(\/\/ spans\.ts\n.*?)^```$/ms.exec(readFileSync("docs/tracing.md", "utf8"))[1];
  const { folder, remove } = writeProject({ "spans.ts": sample });
  onTestFinished(remove);
  await import(join(folder, "spans.ts"));

  const requests = new Map();
  const inSpan = (ctx, next) =>
    trace.getTracer("test").startActiveSpan("request", (span) => {
      requests.set(span.spanContext().spanId, ctx.path);
      return next();
    });
  const held = Promise.withResolvers();
  const { request, status, text } = await start(() => held.promise, [inSpan]);
  const spansOf = (path) =>
    exporter
      .getFinishedSpans()
      .filter(({ parentSpanContext }) => requests.get(parentSpanContext?.spanId) === path)
      .map(
        (span) => span.name + (span.status.code === SpanStatusCode.ERROR ? `: ${span.status.message}` : ""),
      );

  const page = reading(await request("/"));
  await page.until("End of shell");
  expect(spansOf("/")).toEqual(["guard signed in", "render page"]);
  held.resolve({ text: "2%" });
  await page.rest();
  expect(spansOf("/").slice(2)).toEqual(["loader rates", "render rates"]);

  await status("/broken");
  expect(spansOf("/broken")).toEqual(["guard signed in", "render page: InternalServerError: Broken"]);
  await listen(await request("/events")).next();
  expect(spansOf("/events").slice(1)).toEqual([
    "guard signed in",
    "loader rates",
    "render rates",
    "live events",
  ]);
  await text("/steps/7");
  expect(spansOf("/steps/7").slice(1)).toEqual(["guard signed in", "render step", "live /steps/:id"]);
});
