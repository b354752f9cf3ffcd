import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import type { MaybeAsync } from "../base/maybe-async.ts";
import { isPlain, overlay } from "../base/overlay.ts";
import { prefixAssets } from "../marko/assets.ts";
import { lateScripts } from "../marko/late-scripts.ts";
import { newRenderId } from "../marko/render-id.ts";
import { renderWith } from "../marko/render-with.ts";
import { chain, collect, type Output } from "../marko/sink.ts";
import { toStaticMarkup, WITHOUT_BUNDLES } from "../marko/static-markup.ts";
import type { MenuTree } from "../menus/menu-types.ts";
import { toLocale } from "../messages/locales.ts";
import { toOutput } from "./code-view.ts";
import type { EngineContext, EngineModel } from "./engine.ts";
import type { Rendering, SlotSource } from "./rendering.ts";
import type { EngineView, FoundView } from "./resolvers.ts";
import type { RenderScope } from "./scope.ts";
import type { View } from "./view-types.ts";

const NO_MENU: MenuTree = { entries: [], trail: [] };

/** Finds a view, builds its model in layers, and starts it. `globals` are further values for Marko's `$global`. */
export function startRender(rendering: Rendering, view: View<never>, own: object, globals: object): Output {
  const { scope } = rendering;
  const found = findView(scope, view);
  const common = scope.viewGlobals();
  const model: Record<string, unknown> = isPlain(own)
    ? { ...common, ...scope.state, ...own }
    : overlay({ ...common, ...scope.state }, own);
  if ("engine" in found) return toOutput(() => runEngine(rendering, found, model, own));
  return renderWith(found, model, { ...common, ...globals, cspNonce: scope.nonce, waymark: rendering });
}

/** Renders a part that will stand inside another render, or be swapped into a page. */
export function renderToString(
  scope: RenderScope,
  view: View<never>,
  model: object,
  slots?: SlotSource,
): MaybeAsync<string> {
  if (!scope.viewer) return renderStatic({ scope, slots, stream: undefined }, view, model);
  const renderId = newRenderId();
  const output = startRender({ scope, slots, stream: undefined }, view, model, { renderId });
  return collect(output, chain(prefixAssets(scope), lateScripts(scope.nonce, renderId, false)));
}

/** Renders markup that no browser will run: in order, and without scripts. */
export async function renderStatic(rendering: Rendering, view: View<never>, model: object): Promise<string> {
  const renderId = newRenderId();
  const output = startRender(rendering, view, model, { ...WITHOUT_BUNDLES, renderId });
  // Marko writes in order when it is awaited. Piped, a `<try>` would need a script to replace its placeholder.
  const html = await ("then" in output ? (output as unknown as PromiseLike<string>) : collect(output));
  return toStaticMarkup(html, rendering.scope.nonce, renderId);
}

function findView(scope: RenderScope, view: View<never>): FoundView {
  if (typeof view === "string") return scope.site.views.find(view, scope.viewLocales);
  if (typeof view?.render === "function") return view as Marko.Template<object>;
  if (view && "default" in view) {
    const variants = new Map(Object.entries(view).map(([tag, template]) => [toLocale(tag), template]));
    const best = scope.viewLocales.find((locale) => variants.has(locale));
    return (best ? variants.get(best) : view.default) as Marko.Template<object>;
  }
  throw new WaymarkError(
    "unknown-view",
    `${quote(view)} is not a view. Pass an imported .marko template, or a name.`,
  );
}

async function runEngine(
  { scope, slots }: Rendering,
  view: EngineView,
  model: object,
  own: object,
): Promise<string> {
  const [menu, fragments] = await Promise.all([
    scope.viewer?.menu.load() ?? NO_MENU,
    slots?.contents() ?? {},
  ]);
  const context: EngineContext = {
    ctx: scope.ctx,
    partial: (name) => (scope.site.views.find(name, scope.viewLocales, view.resolver) as EngineView).file,
  };
  return view.engine(
    view.file,
    overlay(model, { menu, fragments, cspNonce: scope.nonce }, own) as EngineModel,
    context,
  );
}
