import { after, attempt, type MaybeAsync } from "../base/maybe-async.ts";
import type { Output } from "../marko/sink.ts";
import { type Rendering, renderingOf } from "./rendering.ts";
import type { View } from "./view-types.ts";

/** A view that is a function, for Waymark's own fragments: the main entry loads without a template compiler. */
export function codeView(
  render: (rendering: Rendering, model: Record<string, unknown>) => MaybeAsync<string>,
): View {
  const view = {
    render: (model: { $global: object }) => toOutput(() => render(renderingOf(model.$global), model)),
  };
  return view as unknown as View;
}

/** Markup that is made in one piece, in the shape of a render by Marko. */
export function toOutput(make: () => MaybeAsync<string>): Output {
  return {
    pipe(sink) {
      const write = (html: string): void => {
        sink.write(html);
        sink.end();
      };
      void attempt(
        () => after(make(), write),
        (error) => void sink.emit("error", error),
      );
    },
  };
}
