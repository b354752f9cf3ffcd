import { json } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { buildWithWaymark } from "../harness/build.ts";
import { serve } from "../harness/servers.ts";
import { overHttp1, overHttp2 } from "./connections.ts";
import { Viewers } from "./viewers.ts";

export interface Setting {
  streams: number;
  /** What the viewers follow. By default a route that answers with `ctx.live()`. */
  path?: string;
  /** Further flags for Node. */
  flags?: string;
  /** See the server for what it reads. */
  env?: Record<string, string>;
}

export interface Audience extends AsyncDisposable {
  /** Makes a change, and gives the milliseconds until every viewer has it. */
  change(query?: Record<string, string>): Promise<number>;
  /** How often the database's loader has run since the last change. */
  loads(): Promise<number>;
  /** The kilobytes that the server has grown by, for each stream. */
  memory(): Promise<{ heap: number; resident: number }>;
}

/** Starts the server, and connects its viewers. */
export async function gather({
  streams,
  path = "/accounts/7/events",
  flags = "",
  env = {},
}: Setting): Promise<Audience> {
  const settings = { ...env, STREAMS: `${streams}`, NODE_OPTIONS: `--expose-gc ${flags}` };
  const server = await serve(buildWithWaymark("live"), settings);
  const send = (env.HTTP2 ? overHttp2 : overHttp1)(server.url);
  const read = async <Value>(from: string): Promise<Value> => (await json(await send("GET", from))) as Value;

  const before = await read<NodeJS.MemoryUsage>("/memory");
  const viewers = new Viewers(send, path);
  await viewers.connect(streams);
  await viewers.allHave(0);
  let version = 0;

  return {
    async change(query) {
      // Longer than a stream's pause, so that each change starts from rest.
      await setTimeout(250);
      const start = performance.now();
      const posted = send("POST", `/accounts/7?${new URLSearchParams(query)}`).then((body) => body.resume());
      await Promise.all([posted, viewers.allHave(++version)]);
      return performance.now() - start;
    },
    loads: async () => (await read<{ loads: number }>("/loads")).loads,
    async memory() {
      const after = await read<NodeJS.MemoryUsage>("/memory");
      const each = (bytes: number): number => bytes / streams / 1000;
      const heap = each(after.heapUsed + after.external - before.heapUsed - before.external);
      return { heap, resident: each(after.rss - before.rss) };
    },
    [Symbol.asyncDispose]: server[Symbol.asyncDispose],
  };
}
