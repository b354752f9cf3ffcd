import type { DefaultState } from "koa";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { ignoreUnused } from "../base/ignore-unused.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { toLocale } from "../messages/locales.ts";
import type { Fragment } from "../render/fragment.ts";
import { Slots } from "../render/slots.ts";
import { renderStatic } from "../render/start-render.ts";
import type { OwnInput, View } from "../render/view-types.ts";
import type { Site } from "../request/site.ts";
import { createSite } from "./create-site.ts";
import { ADOPT, type WaymarkOptions } from "./options.ts";
import { RendererScope } from "./renderer-scope.ts";

export interface RenderCallOptions<Model = never> {
  /** The reader's locale, such as "de-CH". By default that of the first bundle. */
  locale?: string | null | undefined;
  /** What templates, `helpers` and `commonLinks` see as the state. */
  state?: Partial<DefaultState>;
  /** What `defaults` and `helpers` see as `ctx.params`. */
  params?: Readonly<Record<string, string>>;
  /** The parts that the view's slots name. */
  fragments?: readonly Fragment<Model>[];
}

/** Turns views into strings, outside any request. */
export interface Renderer {
  /**
   * The view's markup, without scripts. Its links are absolute if the option `origin` is set.
   * Rejects for any fault, also one that a page would only report, such as a broken link.
   */
  render<Input = object, Model extends OwnInput<Input> = OwnInput<Input>>(
    view: View<Input>,
    ...rest: {} extends OwnInput<Input>
      ? [model?: Model, options?: RenderCallOptions<NoInfer<Model>>]
      : [model: Model, options?: RenderCallOptions<NoInfer<Model>>]
  ): Promise<string>;
  readonly [ADOPT]: (options: WaymarkOptions) => void;
}

/**
 * Makes a renderer for mail, a job, or a test of one template. It takes the options of `waymark()`.
 *
 * ```ts
 * await createRenderer(options).render(Welcome, { name: "Ada" }, { locale: "de" }); // "<p>Hallo Ada</p>"
 * ```
 *
 * A handler's module cannot import the routers, which import it. So leave out `routers`, and pass the renderer to
 * `waymark({ renderer })`. It then has the app's options, beneath any of its own.
 * @throws WaymarkError for a set-up mistake, as `waymark()` does.
 */
export function createRenderer(own: Partial<WaymarkOptions> = {}): Renderer {
  let site = own.routers && createSite(own as WaymarkOptions);
  return {
    [ADOPT](options) {
      site = createSite({ ...options, ...own });
    },
    async render(view: View<never>, model: object = {}, options: RenderCallOptions = {}) {
      if (site) return render(site, view, model, options);
      throw new WaymarkError(
        "invalid-option",
        "This renderer knows no routers yet. Pass it to waymark({ renderer }) first, or make it with createRenderer({ routers }).",
      );
    },
  };
}

async function render(
  site: Site,
  view: View<never>,
  model: object,
  options: RenderCallOptions,
): Promise<string> {
  refuseUnknownOptions("render()", options, ["locale", "state", "params", "fragments"]);
  const { locale, state = {}, params = {}, fragments = [] } = options;
  ignoreUnused(model);
  const scope = new RendererScope(site, {
    locale: checkedLocale(locale),
    state: state as DefaultState,
    params,
  });
  try {
    const slots = new Slots(scope, fragments, model);
    await slots.start();
    const html = await renderStatic({ scope, slots, stream: undefined }, view, model);
    if (scope.faults[0]) throw scope.faults[0];
    return html;
  } finally {
    scope.close();
  }
}

/** A stored user who has chosen no locale often has `null` or "". */
function checkedLocale(tag: string | null | undefined): string | undefined {
  if (!tag) return undefined;
  const locale = toLocale(tag);
  if (locale) return locale;
  throw new WaymarkError("invalid-option", `The locale ${quote(tag)} is none. Use one like "de-CH".`);
}
