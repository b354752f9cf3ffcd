import { WaymarkError } from "../base/errors.ts";
import { after, isPending, type MaybeAsync } from "../base/maybe-async.ts";
import type { AnyFragment, Loader } from "./fragment.ts";
import type { RenderScope } from "./scope.ts";
import { traceLoader } from "./traces.ts";
import { viewerOf } from "./viewer.ts";

/** A fragment's model, or undefined if its guard refuses. Every answer loads through this, so none can skip the guard. */
export function loadFragment(scope: RenderScope, fragment: AnyFragment): MaybeAsync<object | undefined> {
  const load = (): MaybeAsync<object> => traceLoader(scope, fragment, runLoader);
  return after(admits(scope, fragment), (isAllowed) => {
    if (!isAllowed) return undefined;
    // A loader may give nothing, which is not a refusal.
    return after(scope.viewer ? scope.viewer.onRoute(load) : load(), (model) => model || {});
  });
}

/** Whether the fragment's guard lets the viewer see it. */
export function admits(scope: RenderScope, { name, guard }: AnyFragment): MaybeAsync<boolean> {
  return !guard || viewerOf(scope, `The guard of the fragment "${name}"`).passes(guard);
}

/** Runs a fragment's loader. It is given up on, and its signal aborts, at the deadline or when the scope closes. */
export function runLoader(
  scope: Pick<RenderScope, "site" | "onClose">,
  fragment: AnyFragment,
): MaybeAsync<object> {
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
