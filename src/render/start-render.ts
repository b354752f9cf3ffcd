import type { WaymarkRequest } from "../request/request.ts";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { toLocale } from "../messages/locales.ts";
import type { Output } from "../marko/sink.ts";
import type { EngineContext, EngineModel } from "./engine.ts";
import type { Rendering } from "./rendering.ts";
import type { EngineView, FoundView } from "./resolvers.ts";
import type { View } from "./view-types.ts";

/** Finds a view, builds its model in layers, and starts it. `globals` are further values for Marko's `$global`. */
export function startRender(rendering: Rendering, view: View<never>, own: object, globals: object): Output {
  const { request } = rendering;
  const found = findView(request, view);
  const common = request.viewGlobals();
  const model = { ...common, ...request.ctx.state, ...own } as Record<string, unknown>;
  if ("engine" in found) return toOutput(runEngine(rendering, found, model, own));
  model.$global = { ...common, ...globals, cspNonce: request.nonce, waymark: rendering };
  return found.render(model);
}

function findView(request: WaymarkRequest, view: View<never>): FoundView {
  if (typeof view === "string") return request.site.views.find(view, request.viewLocales);
  if (typeof view?.render === "function") return view as Marko.Template<object>;
  if (view && "default" in view) {
    const variants = new Map(Object.entries(view).map(([tag, template]) => [toLocale(tag), template]));
    const best = request.viewLocales.find((locale) => variants.has(locale));
    return (best ? variants.get(best) : view.default) as Marko.Template<object>;
  }
  throw new WaymarkError(
    "unknown-view",
    `${quote(view)} is not a view. Pass an imported .marko template, or a name.`,
  );
}

async function runEngine(
  { request, slots }: Rendering,
  view: EngineView,
  model: object,
  own: object,
): Promise<string> {
  const [menu, fragments] = await Promise.all([request.menu.load(), slots?.contents() ?? {}]);
  const context: EngineContext = {
    ctx: request.ctx,
    partial: (name) => (request.site.views.find(name, request.viewLocales, view.resolver) as EngineView).file,
  };
  return view.engine(
    view.file,
    { ...model, menu, fragments, cspNonce: request.nonce, ...own } as EngineModel,
    context,
  );
}

function toOutput(html: Promise<string>): Output {
  return {
    pipe(sink) {
      html.then(
        (text) => {
          sink.write(text);
          sink.end();
        },
        (error: unknown) => sink.emit("error", error),
      );
    },
  };
}
