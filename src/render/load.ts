import type { RenderScope } from "./scope.ts";
import { WaymarkError } from "../base/errors.ts";
import { isPending, type MaybeAsync } from "../base/maybe-async.ts";
import type { AnyFragment, Loader } from "./fragment.ts";

/** Runs a fragment's loader. It is given up on, and its signal aborts, at the deadline or when the answer closes. */
export function loadFragment(scope: RenderScope, fragment: AnyFragment): MaybeAsync<object> {
  if (typeof fragment.model !== "function" && !isPending(fragment.model)) return fragment.model;
  // Node makes the signal on first use, so a loader that ignores it pays nothing.
  const controller = new AbortController();
  const model =
    typeof fragment.model === "function" ? (fragment.model as Loader<object>)(controller) : fragment.model;
  if (!isPending(model)) return model;

  const { promise, resolve, reject } = Promise.withResolvers<object>();
  const giveUp = (reason: Error): void => {
    reject(reason);
    controller.abort(reason);
  };
  const deadline = fragment.deadline ?? scope.site.options.fragmentDeadline ?? 10_000;
  const overdue = (): void =>
    giveUp(
      new WaymarkError(
        "fragment-deadline",
        `The fragment "${fragment.name}" did not load within ${deadline} ms.`,
      ),
    );
  const timer = deadline === Infinity ? undefined : setTimeout(overdue, deadline);
  const stopWatching = scope.onClose(() =>
    giveUp(new DOMException("The response has closed.", "AbortError")),
  );
  (model as PromiseLike<object>).then(resolve, reject);
  return promise.finally(() => {
    clearTimeout(timer);
    stopWatching();
  });
}
