import assert from "node:assert/strict";
import { join } from "node:path";
import { parse } from "node-html-parser";
import { BENCH, buildWithWaymark, compile } from "../harness/build.ts";
import { requestsPerSecond } from "../harness/load.ts";
import { interleave, type Result } from "../harness/results.ts";
import { serve } from "../harness/servers.ts";
import { users } from "../page/data.ts";

const FOR_FRAGMENT = { "HX-Request": "true", "HX-Target": "summary" };

/** Requests a second for the page, from Waymark and from each peer. */
export async function page(isQuick: boolean): Promise<Result> {
  const peer = (file: string): string => join(BENCH, "page/peers", file);
  const waymark = buildWithWaymark("page/waymark");
  // Those that are compared most closely follow each other.
  const servers: Record<string, [file: string, env?: object]> = {
    ...(!isQuick && {
      "waymark-no-reuse": [waymark, { MENU_REUSE: "off" }],
      "waymark-1000-routes": [waymark, { ROUTES: "1000" }],
    }),
    "waymark-translated": [waymark, { MENU: "translated" }],
    waymark: [waymark],
    "fastify-eta": [peer("fastify-eta/server.ts")],
    ...(!isQuick && { "koa-marko-bare": [await compile("page/peers/koa-marko-bare/server.ts")] }),
    "koa-marko": [await compile("page/peers/koa-marko/server.ts")],
    "express-ejs": [peer("express-ejs/server.ts")],
    "hono-jsx": [await compile("page/peers/hono-jsx.tsx", "hono/jsx")],
    "koa-react": [await compile("page/peers/koa-react.tsx", "react")],
    "finished-bytes": [peer("finished-bytes.ts")],
  };
  await using running = new AsyncDisposableStack();
  const urls: Record<string, string> = {};
  for (const [name, [file, env]] of Object.entries(servers)) {
    urls[name] = `${running.use(await serve(file, env)).url}/members`;
  }
  await checkSameContent(urls);

  const loads = (seconds: number) => ({
    ...Object.fromEntries(
      Object.entries(urls).map(([name, url]) => [name, () => requestsPerSecond(url, seconds)]),
    ),
    ...(!isQuick && { "waymark-fragment": () => requestsPerSecond(urls.waymark!, seconds, FOR_FRAGMENT) }),
  });
  // The first round warms the compiler up, and is not counted.
  await interleave(1, loads(isQuick ? 3 : 8));
  return {
    unit: "requests a second",
    samples: await interleave(isQuick ? 3 : 21, loads(1)),
    comparisons: [
      { of: "waymark", over: "fastify-eta", atLeast: 0.8 },
      ...["koa-marko", "express-ejs", "hono-jsx", "koa-react", "koa-marko-bare", "finished-bytes"].map(
        (over) => ({
          of: "waymark",
          over,
        }),
      ),
      { of: "koa-marko-bare", over: "fastify-eta" },
      { of: "waymark-no-reuse", over: "fastify-eta" },
      { of: "waymark-1000-routes", over: "waymark", atLeast: 0.9 },
      { of: "waymark-translated", over: "waymark", atLeast: 0.9 },
      { of: "waymark-fragment", over: "waymark", atLeast: 2 },
    ],
  };
}

async function checkSameContent(urls: Record<string, string>): Promise<void> {
  for (const cookie of users.keys() as Iterable<string>) {
    const expected = await contentOf(urls.waymark!, { cookie });
    for (const [name, url] of Object.entries(urls)) {
      assert.deepEqual(
        await contentOf(url, { cookie }),
        expected,
        `${name} sends another page than Waymark.`,
      );
    }
    const { text } = await contentOf(urls.waymark!, { cookie, ...FOR_FRAGMENT });
    assert.match(text, /^100members[^@]+$/, "The fragment is not the summary.");
  }
}

async function contentOf(
  url: string,
  headers: Record<string, string>,
): Promise<{ text: string; links: string[] }> {
  const response = await fetch(url, { headers });
  const html = await response.text();
  assert.equal(response.status, 200, `${url} answers ${response.status}: ${html}`);
  const root = parse(html.replace(/<!doctype html>/i, ""));
  // Only the translated menu has a badge.
  for (const badge of root.querySelectorAll(".way-menu-badge")) badge.remove();
  return {
    text: root.text.replaceAll(/\s/g, ""),
    links: root.querySelectorAll("a").map((link) => `${link.getAttribute("href")} ${link.text.trim()}`),
  };
}
