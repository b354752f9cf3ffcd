import type { Context } from "koa";
import type { MenuTree } from "../menus/menu-types.ts";
import type { ViewGlobals } from "./view-types.ts";

/**
 * Renders a template of another engine than Marko.
 *
 * ```ts
 * const handlebars: Engine = (template, model) => template.compiled(Handlebars.compile)(model);
 * ```
 */
export type Engine = (
  template: TemplateFile,
  model: EngineModel,
  context: EngineContext,
) => string | Promise<string>;

export interface TemplateFile {
  readonly path: string;
  readonly source: string;
  /** What `compile` makes of the source. It is called once for each file, and again when the file changes in development. */
  compiled<Compiled>(compile: (source: string) => Compiled): Compiled;
}

/** The same model that Marko gets, with the menu loaded and the fragments rendered. */
export interface EngineModel extends Omit<ViewGlobals, "menu"> {
  [key: string]: unknown;
  menu: MenuTree;
  /** The markup of each fragment, by name. */
  fragments: Record<string, string>;
  cspNonce: string;
}

export interface EngineContext {
  readonly ctx: Context;
  /**
   * Another template of the same folder, in the user's locale.
   * @throws WaymarkError if there is none.
   */
  partial(name: string): TemplateFile;
}
