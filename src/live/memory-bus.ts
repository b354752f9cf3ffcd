import { randomToken } from "../base/random-token.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { type Bus, type BusOptions, encodeChange, FEED, readHistory } from "./bus.ts";
import { Feed } from "./feed.ts";

/**
 * A bus for one process. `waymark()` makes one itself; make your own to publish outside a request, or to close it.
 *
 * ```ts
 * const bus = memoryBus();
 * app.use(waymark({ routers, bus }));
 * ```
 */
export function memoryBus(options: BusOptions = {}): Bus {
  refuseUnknownOptions("memoryBus()", options, ["history"]);
  const feed = new Feed(readHistory(options));
  // After a restart, an id from before must be unknown rather than name another change.
  const run = randomToken(6, "hex");
  let count = 0;
  feed.add({ id: `${run}-0` });
  return {
    [FEED]: feed,
    publish(topic, change) {
      const json = encodeChange(topic, change);
      feed.add({ id: `${run}-${++count}`, topic, change: JSON.parse(json) });
    },
    async close(running) {
      feed.close();
      await running;
    },
  };
}
