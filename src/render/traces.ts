import { isPending, type MaybeAsync } from "../base/maybe-async.ts";
import { CHANNELS, finishTrace, startTrace, traced, type TracedWork } from "../base/tracing.ts";
import type { Output } from "../marko/sink.ts";
import type { AnyFragment } from "./fragment.ts";
import type { RenderScope } from "./scope.ts";

/** Loads a fragment's model, and publishes that unless the model was given as it is. */
export function traceLoader(
  scope: RenderScope,
  fragment: AnyFragment,
  load: (scope: RenderScope, fragment: AnyFragment) => MaybeAsync<object>,
): MaybeAsync<object> {
  const { loader } = CHANNELS;
  const { name, model } = fragment;
  if (!loader.hasSubscribers || (typeof model !== "function" && !isPending(model)))
    return load(scope, fragment);
  return traced(loader, workOf(scope, name), () => load(scope, fragment));
}

/** Renders a fragment to a string, and publishes that. */
export function traceFragment(
  scope: RenderScope,
  { name }: AnyFragment,
  toString: () => MaybeAsync<string>,
): MaybeAsync<string> {
  const { render } = CHANNELS;
  return render.hasSubscribers ? traced(render, workOf(scope, name), toString) : toString();
}

/** Starts a render, and publishes it as lasting until its last piece is written. */
export function traceRender(scope: RenderScope, name: string, start: () => Output): Output {
  const { render } = CHANNELS;
  if (!render.hasSubscribers) return start();
  const work = workOf(scope, name);
  const output = startTrace(render, work, start);
  return {
    pipe: (sink) =>
      output.pipe({
        write: (html) => sink.write(html),
        end() {
          finishTrace(render, work);
          sink.end();
        },
        emit(event, error) {
          finishTrace(render, work, { error });
          return sink.emit(event, error);
        },
      }),
  };
}

function workOf(scope: RenderScope, name: string): TracedWork {
  return { ctx: scope.viewer && (scope.ctx as TracedWork["ctx"]), name };
}
