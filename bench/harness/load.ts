import { execFile, spawnSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { users } from "../page/data.ts";
import { onCore } from "./servers.ts";

const CONNECTIONS = 32;

/** wrk where it is installed. autocannon needs no system package, but cannot load the quickest servers fully. */
export const generator = spawnSync("wrk", ["--version"]).error ? "autocannon" : "wrk";

/** Loads a URL with each of the cookies in turn, by default those of the page's users. Throws if any answer is not a success. */
export function requestsPerSecond(
  url: string,
  seconds: number,
  headers: object = {},
  cookies = [...users.keys()] as string[],
): Promise<number> {
  return (generator === "wrk" ? withWrk : withAutocannon)(url, seconds, headers, cookies);
}

async function withWrk(url: string, seconds: number, headers: object, cookies: string[]): Promise<number> {
  const args = [
    ...["-t1", `-c${CONNECTIONS}`, `-d${seconds}s`, "--timeout", "10s"],
    ...Object.entries(headers).flatMap(([name, value]) => ["-H", `${name}: ${value}`]),
    ...["-s", join(import.meta.dirname, "users-in-turn.lua"), url, "--", ...cookies],
  ];
  const { stdout } = await promisify(execFile)(...onCore(1, "wrk", args));
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`Some requests failed:\n${stdout}`);
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)![1]);
}

async function withAutocannon(
  url: string,
  seconds: number,
  headers: object,
  cookies: string[],
): Promise<number> {
  // @ts-ignore It has no types, and is installed only when the benchmark first runs.
  const { default: autocannon } = await import("autocannon");
  const requests = cookies.map((cookie) => ({ headers: { ...headers, cookie } }));
  const result = await autocannon({ url, duration: seconds, connections: CONNECTIONS, requests });
  if (result.errors + result.non2xx > 0) throw new Error(`Some requests failed:\n${JSON.stringify(result)}`);
  return result.requests.total / result.duration;
}
