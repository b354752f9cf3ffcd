import { expect, test } from "vitest";
import { serveHandler } from "../../test/site.ts";

test.each([
  ["GET", "redirect:/old/é?a=1#b", undefined, 302, "/app/old/%C3%A9?a=1#b"],
  ["POST", "redirect:/done", undefined, 303, "/app/done"],
  ["POST", "redirect:/done", 302, 302, "/app/done"],
  ["GET", "redirect:https://example.org/new", 301, 301, "https://example.org/new"],
  ["POST", "redirect:home", 307, 307, "/app/"],
])("%s answered with %s and the status %s gives %i to %s", async (method, view, status, sent, location) => {
  const { request } = await serveHandler((ctx) => ctx.view(view, {}, { status }), { base: "/app" });
  const response = await request("/app/", { method });
  expect([response.status, response.headers.get("location")]).toEqual([sent, location]);
});

test.each([
  ["redirect://example.org", undefined, "one leading slash"],
  ["redirect:/\\example.org", undefined, "one leading slash"],
  ["redirect:https://", undefined, "nor a whole URL"],
  ["redirect:javascript:alert(1)", undefined, "No route is named"],
  ["redirect:/done", 200, "one of 301, 302, 303, 307, 308"],
  ["page", 301, 'is for a "redirect:" view'],
])("%s with the status %s is refused", async (view, status, message) => {
  const site = await serveHandler((ctx) => ctx.view(view, {}, { status }));
  expect([await site.status("/"), site.errors[0].message]).toEqual([500, expect.stringContaining(message)]);
});
