import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { parse } from "node-html-parser";
import { requestsPerSecond } from "../harness/load.ts";
import { signIn, temporaryFolder, UNSET } from "../harness/portal.ts";
import { buildReleasedPortal, RELEASE } from "../harness/release.ts";
import { interleave, type Result } from "../harness/results.ts";
import { serve } from "../harness/servers.ts";

const AS_A_BROWSER = {
  Accept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
  "Accept-Encoding": "gzip, deflate, br, zstd",
  "Accept-Language": "en-US,en;q=0.9",
};

interface Subject {
  url: string;
  cookies: string[];
}

/** Requests a second for the portal's member page, signed in, compressed and logged, in this tree and in the release. */
export async function memberPage(isQuick: boolean): Promise<Result> {
  execSync("npm run --silent prestart");
  await using running = new AsyncDisposableStack();

  async function start(file: string): Promise<Subject> {
    const { url } = running.use(await serve(file, { ...UNSET, DATA_DIR: temporaryFolder(running) }));
    return { url: `${url}/members/1`, cookies: [await signIn(url, "member"), await signIn(url, "staff")] };
  }
  const released = await start(buildReleasedPortal(temporaryFolder(running)));
  const present = await start("portal/build/index.mjs");

  const loads = (seconds: number) => ({
    "this tree": () => requestsPerSecond(present.url, seconds, AS_A_BROWSER, present.cookies),
    [RELEASE]: () => requestsPerSecond(released.url, seconds, AS_A_BROWSER, released.cookies),
  });
  // The first round warms the compiler up, and is not counted.
  await interleave(1, loads(isQuick ? 10 : 30));
  const samples = await interleave(isQuick ? 5 : 21, loads(1));
  // Checked afterwards, since wrk would count a redirect to the sign-in as a success.
  assert.deepEqual(
    await contentOf(present),
    await contentOf(released),
    "The two portals show different pages.",
  );
  return {
    unit: "requests a second",
    samples,
    comparisons: [{ of: "this tree", over: RELEASE, atLeast: 2 }],
  };
}

/** For each user, the name and the amounts on the page. */
async function contentOf({ url, cookies }: Subject): Promise<string[][]> {
  const contents: string[][] = [];
  for (const cookie of cookies) {
    const response = await fetch(url, { headers: { ...AS_A_BROWSER, cookie }, redirect: "manual" });
    assert.equal(response.status, 200);
    assert.ok(response.headers.has("Content-Encoding"), `${url} is not compressed.`);
    const page = parse(await response.text());
    contents.push(page.querySelectorAll("h1, #balance .figure, #activity td.number").map(({ text }) => text));
  }
  return contents;
}
