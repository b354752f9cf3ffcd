import { createRequire } from "node:module";
import Router from "@koa/router";
import { HttpInstrumentation } from "@opentelemetry/instrumentation-http";
import { KoaInstrumentation } from "@opentelemetry/instrumentation-koa";
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-node";
import { anyone, guard, waymark } from "koa-waymark";
import { expect, onTestFinished, test, vi } from "vitest";
import { serve } from "../../../test/serve.ts";
import { say } from "../../../test/site.ts";

test("OpenTelemetry names a request after its route, and gives handlers their spans", async () => {
  const exporter = new InMemorySpanExporter();
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
  const instrumentations = [new HttpInstrumentation(), new KoaInstrumentation()];
  onTestFinished(() => instrumentations.forEach((each) => each.disable()));
  // They patch a module when it is required.
  ["node:http", "koa"].forEach(createRequire(import.meta.url));

  const router = new Router().get("member", "/members/:id", anyone, say("Ada")).get(
    "secret",
    "/secrets/:id",
    guard("nobody", () => false),
    say(),
  );
  const { status } = await serve(waymark({ routers: [router] }));
  expect([await status("/members/7"), await status("/secrets/7")]).toEqual([200, 403]);

  const spans = () =>
    exporter.getFinishedSpans().map(({ name, attributes }) => [name, attributes["http.route"]]);
  await vi.waitFor(
    () =>
      expect(spans()).toEqual([
        ["member", "/members/:id"],
        ["GET /members/:id", "/members/:id"],
        ["secret", "/secrets/:id"],
        ["GET /secrets/:id", "/secrets/:id"],
      ]),
    10_000,
  );
});
