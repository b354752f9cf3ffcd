import { setImmediate } from "node:timers/promises";
import type { PageStream } from "./page-stream.ts";

const BATCH_SIZE = 500;
const IDLE = Symbol("idle");

export interface Batch<Item> {
  readonly items: Item[];
  /** The index of the first item. */
  readonly offset: number;
  /** Write this after the items. */
  readonly mark: string;
  /** Absent on the last batch. It is a function so that a batch does not keep all later ones in memory. */
  readonly next?: () => Promise<Batch<Item>>;
}

/**
 * Cuts a source into batches for a template. The next one is read only when the client has taken the last,
 * since Marko itself renders as fast as it can. A source that fails or is left is closed.
 */
export function firstBatch<Item>(
  source: AsyncIterable<Item> | Iterable<Item>,
  stream: PageStream | undefined,
): Promise<Batch<Item>> {
  const iterator =
    Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  let step: IteratorResult<Item> | Promise<IteratorResult<Item>> | undefined;

  async function read(offset: number): Promise<Batch<Item>> {
    const items: Item[] = [];
    let idle: Promise<typeof IDLE> | undefined;
    while (items.length < BATCH_SIZE) {
      step ??= iterator.next();
      // What has arrived is sent when the source pauses, without waiting for a full batch.
      const result = await (items.length === 0 ? step : Promise.race([step, (idle ??= setImmediate(IDLE))]));
      if (result === IDLE) break;
      step = undefined;
      if (result.done) return { items, offset, mark: "" };
      items.push(result.value);
    }
    const { mark, reached } = stream?.checkpoint() ?? { mark: "", reached: Promise.resolve(true) };
    const end = offset + items.length;
    const mayGoOn = reached.then(async (isThere) => {
      if (!isThere) await close();
      return isThere;
    });
    const next = async (): Promise<Batch<Item>> =>
      (await mayGoOn) ? read(end) : { items: [], offset: end, mark: "" };
    return { items, offset, mark, next };
  }

  async function close(): Promise<void> {
    try {
      await iterator.return?.();
    } catch {
      // Nobody is left to tell.
    }
  }

  return read(0);
}
