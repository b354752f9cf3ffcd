import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { renderingOf } from "../render/rendering.ts";

const BATCH_SIZE = 500;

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
 * since Marko itself renders as fast as it can. A source that has not ended when the answer does is closed.
 */
export function firstBatch<Item>(
  source: AsyncIterable<Item> | Iterable<Item>,
  $global: object,
): Promise<Batch<Item>> {
  const { scope, stream } = renderingOf($global);
  const iterator = iteratorOf(source);
  let isClosed = false;
  const stopWatching = scope.onClose(() => void close());
  let step: IteratorResult<Item> | Promise<IteratorResult<Item>> | undefined;

  async function read(offset: number): Promise<Batch<Item>> {
    const items: Item[] = [];
    if (await gather(items)) {
      stopWatching();
      return { items, offset, mark: "" };
    }
    const { mark, reached } = stream?.checkpoint() ?? { mark: "", reached: Promise.resolve(true) };
    const end = offset + items.length;
    const next = async (): Promise<Batch<Item>> =>
      (await reached) ? read(end) : { items: [], offset: end, mark: "" };
    return { items, offset, mark, next };
  }

  /** Gives whether the source has ended. What has arrived is sent when it pauses, without waiting for a full batch. */
  function gather(items: Item[]): Promise<boolean> {
    const { promise, resolve, reject } = Promise.withResolvers<boolean>();
    let hasPaused = false;
    const pause = (): void => {
      hasPaused = true;
      resolve(false);
    };
    const fill = async (): Promise<boolean> => {
      while (items.length < BATCH_SIZE) {
        if (isClosed) return true;
        const result = await (step ??= iterator.next());
        // This step now belongs to the next batch.
        if (hasPaused) break;
        step = undefined;
        if (result.done) return true;
        if (items.push(result.value) === 1) setImmediate(pause);
      }
      return false;
    };
    fill().then(resolve, reject);
    return promise;
  }

  async function close(): Promise<void> {
    isClosed = true;
    try {
      await iterator.return?.();
    } catch {
      // Nobody is left to tell.
    }
  }

  return read(0);
}

function iteratorOf<Item>(
  source: AsyncIterable<Item> | Iterable<Item>,
): AsyncIterator<Item> | Iterator<Item> {
  if (Symbol.asyncIterator in Object(source)) return (source as AsyncIterable<Item>)[Symbol.asyncIterator]();
  if (Symbol.iterator in Object(source)) return (source as Iterable<Item>)[Symbol.iterator]();
  throw new WaymarkError(
    "invalid-attribute",
    `"of" on <way-each> is ${quote(source)}. Pass a list or an async iterable, and put <await> around a promise.`,
  );
}
