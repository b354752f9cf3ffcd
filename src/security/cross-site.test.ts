import Router from "@koa/router";
import { anyone, waymark } from "koa-waymark";
import { expect, test } from "vitest";
import { serve } from "../../test/serve.ts";
import { codeOf, say } from "../../test/site.ts";

const OTHER = "https://other.example";
const FOREIGN = { "Sec-Fetch-Site": "cross-site", Origin: OTHER };

async function start(options) {
  const reached = [];
  const router = new Router()
    .use((ctx, next) => (reached.push(ctx.path), next()))
    .post("hook", "/hook", anyone, say("hook"))
    .all("thing", "/thing", anyone, say("thing"));
  const site = await serve([waymark({ routers: [router], ...options }), say("later")]);
  const send = async (method, path, headers) => (await site.request(path, { method, headers })).status;
  return { ...site, send, reached };
}

test.each([
  [200, {}],
  [200, { "Sec-Fetch-Site": "same-origin", Origin: "null" }],
  [200, { "Sec-Fetch-Site": "none" }],
  [200, { Origin: "OWN" }],
  [200, { Referer: "OWN/page" }],
  [200, { Origin: "https://own.example" }],
  [200, { "Sec-Fetch-Site": "same-site", Origin: "https://friend.example" }],
  [403, FOREIGN],
  [403, { "Sec-Fetch-Site": "same-site" }],
  [403, { "Sec-Fetch-Site": "cross-site", Origin: "OWN" }],
  [403, { Origin: OTHER, Referer: "OWN/page" }],
  [403, { Origin: "http://friend.example" }],
  [403, { Origin: "null" }],
  [403, { Referer: `${OTHER}/page` }],
])("%i for %j", async (status, headers) => {
  const { send, origin } = await start({
    origin: "https://own.example",
    trustedOrigins: ["https://friend.example"],
  });
  expect(await send("POST", "/thing", JSON.parse(JSON.stringify(headers).replace("OWN", origin)))).toBe(
    status,
  );
});

test("every unsafe method is refused before any of the router's middleware", async () => {
  const { send, reached } = await start();
  for (const method of ["POST", "PUT", "PATCH", "DELETE"])
    expect(await send(method, "/THING/", FOREIGN)).toBe(403);
  for (const method of ["DELETE", "GET"])
    expect(await send("POST", `/thing?_method=${method}`, FOREIGN)).toBe(403);
  expect(reached).toEqual([]);
  expect(await send("GET", "/thing", FOREIGN)).toBe(200);
});

test("an exempt route and a path that no route takes are let through", async () => {
  const { send } = await start({ crossSiteRoutes: ["hook"] });
  const statuses = ["/hook", "/elsewhere", "/thing"].map((path) => send("POST", path, FOREIGN));
  expect(await Promise.all(statuses)).toEqual([200, 200, 403]);
});

test("wrong options stop the start-up", () => {
  const routers = [new Router()];
  expect(codeOf(() => waymark({ routers, crossSiteRoutes: ["hok"] }))).toBe("unknown-route");
  expect(codeOf(() => waymark({ routers, trustedOrigins: ["example.org"] }))).toBe("invalid-option");
});

test.each([
  [200, "https://*.example.org", "https://app.example.org"],
  [200, "https://*.example.org/", "https://a.b.example.org"],
  [403, "https://*.example.org", "https://example.org"],
  [403, "https://*.example.org", "https://notexample.org"],
  [403, "https://*.example.org", "https://app.example.org.other.example"],
  [403, "https://*.example.org", "https://app.example-org"],
  [403, "https://*.example.org", "http://app.example.org"],
  [403, "https://*.example.org", "https://app.example.org:8443"],
  [200, "https://pr-*.example.org", "https://pr-12.example.org"],
  [403, "https://pr-*.example.org", "https://pr-1.other.example.org"],
  [200, "http://*.localhost:3000", "http://shop.localhost:3000"],
  [200, "https://Bücher.example:443", "https://xn--bcher-kva.example"],
  [200, "http://[::1]:3000", "http://[::1]:3000"],
  [200, "https://example.org.", "https://example.org."],
  [200, "capacitor://localhost", "capacitor://localhost"],
  [403, "capacitor://localhost", "ionic://localhost"],
  [403, "capacitor://localhost", "null"],
])("%i when %s is trusted and %s posts", async (status, trusted, Origin) => {
  const { send } = await start({ trustedOrigins: [trusted] });
  expect(await send("POST", "/thing", { "Sec-Fetch-Site": "cross-site", Origin })).toBe(status);
});

test.each([
  "*",
  "https://*",
  "https://*.org",
  "https://*.org.",
  "https://*example.org",
  "https://example.*",
  "file://",
  "a://b/c",
])("the trusted origin %s stops the start-up", (origin) =>
  expect(codeOf(() => waymark({ routers: [], trustedOrigins: [origin] }))).toBe("invalid-option"),
);
