import { createAgent } from "koa-waymark/testing";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startPortal } from "../test/portal.ts";
import { agentFor, signIn } from "../test/portal-app.ts";
import { DEMO_PASSWORD } from "./demo/accounts.ts";

// The built portal, since only that has assets and a log of its own.
let portal;
beforeAll(async () => {
  portal = await startPortal({
    BASE_PATH: "/fund",
    LOG_SLOW_MS: "0",
    TRUSTED_ORIGINS: "https://*.fund.example",
  });
}, 60_000);
afterAll(() => portal?.stop());

test("pages and error pages carry the security headers, with a new nonce each", async () => {
  const agent = await agentFor(portal.url, "member");
  const nonces = new Set();
  for (const url of ["/", "/help", "/members", "/nothing"]) {
    const page = await agent.get(url);
    expect(Object.fromEntries(page.headers), url).toMatchObject({
      "x-content-type-options": "nosniff",
      "x-frame-options": "SAMEORIGIN",
      "referrer-policy": "same-origin",
      "cache-control": "no-store",
    });
    const policy = page.headers.get("Content-Security-Policy");
    const { nonce } = page.find("script").attributes;
    expect(policy).toContain(`script-src 'self' 'nonce-${nonce}';`);
    expect(policy).not.toContain("unsafe");
    nonces.add(nonce);
  }
  expect(nonces.size).toBe(4);
});

test("assets are hashed, compressed and cached for a year", async () => {
  const agent = createAgent(portal.url);
  const links = (await agent.get("/help")).findAll("link[rel=stylesheet], link[rel=modulepreload]");
  expect(links.length).toBeGreaterThanOrEqual(2);
  for (const { href } of links.map(({ attributes }) => attributes)) {
    expect(href).toMatch(/^\/fund\/assets\/.*[\w-]{8}\.(js|css)$/);
    for (const encoding of ["br", "gzip"]) {
      const { headers } = await agent.get(href, { headers: { "Accept-Encoding": encoding } });
      expect(headers.get("Content-Encoding")).toBe(encoding);
      expect(headers.get("Cache-Control")).toMatch(/max-age=31536000, ?immutable/);
    }
  }
  for (const name of ["gone.js", "%", "%00", "", "..%2f..%2findex.mjs"]) {
    const { status, headers } = await agent.get(`/assets/${name}`);
    expect([400, 403, 404], name).toContain(status);
    expect(headers.get("Cache-Control"), name).toBe("no-store");
  }
});

test("the log has a line for each request, with its id and no secret", async () => {
  const agent = createAgent(portal.url);
  await signIn(agent, "both", { password: "a mistyped password" });
  await signIn(agent, "both");
  await agent.get("/members?q=Kowalski");
  const statement = await (await agent.get("/members/1")).click("a[href*=statements]");
  const requestId = statement.headers.get("X-Request-Id");
  await expect.poll(portal.output, { timeout: 10_000 }).toContain(`"requestId":"${requestId}","method"`);

  // The lines that are not JSON are the greeting, which names the demo accounts.
  const lines = portal
    .output()
    .split("\n")
    .filter((line) => line.startsWith("{"));
  expect(
    JSON.parse(lines.find((line) => line.includes(requestId) && line.includes('"status"'))),
  ).toMatchObject({
    method: "GET",
    path: "/fund/statements/1",
    status: 200,
  });
  const signature = statement.url.split("=").at(-1);
  for (const secret of [DEMO_PASSWORD, "mistyped", "Kowalski", agent.cookies.session, signature])
    expect(lines.join("\n")).not.toContain(secret);
});

test("slow guards and loaders are logged with the id of their request", async () => {
  const page = await (await agentFor(portal.url, "member")).get("/members/1");
  const id = `"requestId":"${page.headers.get("X-Request-Id")}"`;
  for (const work of ['"guard":"member exists"', '"loader":"activity"'])
    await expect.poll(portal.output, { timeout: 10_000 }).toContain(`${id},${work},"ms":`);
});

test("a form on a trusted site may sign in, and one on another site may not", async () => {
  const fields = { email: "member@example.org", password: DEMO_PASSWORD };
  async function statusFrom(Origin) {
    const headers = { Origin, "Sec-Fetch-Site": "cross-site" };
    return (await createAgent(portal.url).post("/sign-in", fields, { headers, follow: false })).status;
  }
  expect(await statusFrom("https://www.fund.example")).toBe(303);
  expect(await statusFrom("https://www.other.example")).toBe(403);
});
