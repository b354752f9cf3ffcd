import { execFileSync, execSync } from "node:child_process";
import { timeRequest } from "../harness/latency.ts";
import { signIn, temporaryFolder, UNSET } from "../harness/portal.ts";
import { interleave, type Result } from "../harness/results.ts";
import { serve } from "../harness/servers.ts";

const SIZES = [20_000, 200_000];
const SEARCHES = ["a", "mü", "emile", "o'r", "anna sch", "example", "zzzz", "иван"];

/** Each gives its address for the nth request. */
const PAGES: Record<string, (n: number, members: number) => string> = {
  list: (n) => `/members?letter=${"ABEKLMOS"[n % 8]}`,
  search: (n) => `/members?q=${encodeURIComponent(SEARCHES[n % SEARCHES.length]!)}`,
  member: (n, members) => `/members/${1 + ((n * 7919) % members)}`,
};

/** The time to the last byte of the portal's pages, on SQLite, as staff. */
export async function portal(isQuick: boolean): Promise<Result> {
  execSync("npm run --silent prestart");
  await using running = new AsyncDisposableStack();
  const subjects: Record<string, () => Promise<number>> = {};
  for (const members of SIZES) {
    const env = { ...UNSET, DATA_DIR: temporaryFolder(running), LOG_LEVEL: "warn" };
    const load = ["portal/commands.ts", "demo", "--members", `${members}`];
    execFileSync(process.execPath, load, { env: { ...process.env, ...env } });
    const { url } = running.use(await serve("portal/build/index.mjs", env));
    const cookie = await signIn(url, "staff");
    for (const [name, pathOf] of Object.entries(PAGES)) {
      let n = 0;
      subjects[`${name}, ${members} members`] = () => meanTime(() => url + pathOf(n++, members), cookie);
    }
  }
  await interleave(3, subjects);
  return {
    unit: "milliseconds",
    samples: await interleave(isQuick ? 3 : 11, subjects),
    comparisons: Object.keys(PAGES).map((name) => ({
      of: `${name}, ${SIZES[1]} members`,
      over: `${name}, ${SIZES[0]} members`,
      atMost: 2,
    })),
  };
}

/** The mean, so that one slow kind of search cannot hide among quick ones. */
async function meanTime(nextUrl: () => string, cookie: string): Promise<number> {
  const requests = 80;
  let total = 0;
  for (let i = 0; i < requests; i++) total += (await timeRequest(nextUrl(), cookie)).last;
  return total / requests;
}
