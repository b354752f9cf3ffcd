import { CHANNELS, finishTrace, startTrace, type TracedWork } from "../base/tracing.ts";
import type { Output } from "../marko/sink.ts";
import type { RenderScope } from "./scope.ts";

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

export function workOf(scope: RenderScope, name: string): TracedWork {
  return { ctx: scope.viewer && (scope.ctx as TracedWork["ctx"]), name };
}
