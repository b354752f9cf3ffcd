import type { Visit } from "../app/visit.ts";
import { quote } from "../error-wording.ts";
import { WaymarkError } from "../errors.ts";
import { toLocale } from "../messages/locales.ts";
import type { Output } from "../streaming/sink.ts";
import type { EngineContext, EngineModel } from "./engine.ts";
import type { Rendering } from "./rendering.ts";
import type { EngineView, FoundView } from "./resolvers.ts";
import type { View } from "./view-types.ts";

/** Finds a view, builds its model in layers, and starts it. `globals` are further values for Marko's `$global`. */
export function startRender(rendering: Rendering, view: View<never>, own: object, globals: object): Output {
  const { visit } = rendering;
  const found = findView(visit, view);
  const common = visit.viewGlobals();
  const model = { ...common, ...visit.ctx.state, ...own } as Record<string, unknown>;
  if ("engine" in found) return toOutput(runEngine(rendering, found, model, own));
  model.$global = { ...common, ...globals, cspNonce: visit.nonce, waymark: rendering };
  return found.render(model);
}

function findView(visit: Visit, view: View<never>): FoundView {
  if (typeof view === "string") return visit.site.views.find(view, visit.viewLocales);
  if (typeof view?.render === "function") return view as Marko.Template<object>;
  if (view && "default" in view) {
    const variants = new Map(Object.entries(view).map(([tag, template]) => [toLocale(tag), template]));
    const best = visit.viewLocales.find((locale) => variants.has(locale));
    return (best ? variants.get(best) : view.default) as Marko.Template<object>;
  }
  throw new WaymarkError(
    "unknown-view",
    `${quote(view)} is not a view. Pass an imported .marko template, or a name.`,
  );
}

async function runEngine(
  { visit, slots }: Rendering,
  view: EngineView,
  model: object,
  own: object,
): Promise<string> {
  const [menu, fragments] = await Promise.all([visit.menu.load(), slots?.contents() ?? {}]);
  const context: EngineContext = {
    ctx: visit.ctx,
    partial: (name) => (visit.site.views.find(name, visit.viewLocales, view.resolver) as EngineView).file,
  };
  return view.engine(
    view.file,
    { ...model, menu, fragments, cspNonce: visit.nonce, ...own } as EngineModel,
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
