import type { MaybeAsync } from "../base/maybe-async.ts";

/** Takes a render's output. It has the shape that Marko's `pipe` writes to. */
export interface Sink {
  write(html: string): void;
  end(): void;
  emit(event: "error", error: unknown): true;
}

/** A render that has started. Whatever is synchronous in it reaches the sink before `pipe` returns. */
export interface Output {
  pipe(sink: Sink): void;
}

/** Changes a render's output on its way out. */
export interface Filter {
  take(html: string): string;
  /** What goes at the end, before the closing tags of a page. */
  end(): string;
}

/** The whole output, without a promise if the render had nothing to wait for. */
export function collect(output: Output, filter?: Filter): MaybeAsync<string> {
  let html = "";
  let outcome: (() => string) | undefined;
  let wake: (() => void) | undefined;
  const settle = (result: () => string): true => {
    outcome = result;
    wake?.();
    return true;
  };
  output.pipe({
    write: (piece) => void (html += filter ? filter.take(piece) : piece),
    end: () => settle(() => html + (filter?.end() ?? "")),
    emit: (_, error) =>
      settle(() => {
        throw error;
      }),
  });
  return outcome ? outcome() : new Promise<void>((resolve) => (wake = resolve)).then(() => outcome!());
}

/** The second filter takes what the first gives. */
export function chain(first: Filter | undefined, second: Filter): Filter {
  return first
    ? { take: (html) => second.take(first.take(html)), end: () => second.take(first.end()) + second.end() }
    : second;
}
