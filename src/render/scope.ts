import type { DefaultState } from "koa";
import type { Values } from "../links/compile-path.ts";
import type { Menu } from "../menus/menu-types.ts";
import type { MessageValues, Translate } from "../messages/bundles.ts";
import type { Format } from "../messages/format.ts";
import type { Language } from "../messages/language.ts";
import { withParents } from "../messages/locales.ts";
import type { EngineContext } from "./engine.ts";
import { ScopeLinks } from "./scope-links.ts";
import type { RenderSite } from "./site.ts";
import type { Viewer } from "./viewer.ts";

/**
 * All that rendering knows of its surroundings: links, messages, formats, a nonce, and perhaps a viewer.
 * A request is one such scope, and each call of a renderer is another. Each part is made when it is first needed.
 */
export abstract class RenderScope {
  abstract readonly site: RenderSite;
  /** What stands before every path. */
  abstract readonly prefix: string;
  /** Values for the parameters that a link leaves out. */
  abstract readonly defaults: Values | undefined;
  abstract readonly state: DefaultState;
  abstract readonly nonce: string;
  abstract readonly viewer: Viewer | undefined;
  abstract readonly menu: Menu;
  /** What the app's own functions get as `ctx`. Rendering hands it on to engines, and never reads it. */
  abstract readonly ctx: EngineContext["ctx"];
  /** Whether nobody waits for the output any more. */
  abstract readonly isClosed: boolean;

  #links: ScopeLinks | undefined;
  #wanted: readonly string[] | undefined;
  #language: Language | undefined;

  /** Takes a fault that should not stop the render. */
  abstract report(error: unknown): Error;

  /** Calls `closer` when the output is complete or no longer wanted. Gives a function that cancels this. */
  abstract onClose(closer: () => void): () => void;

  /** The locales that the reader wants, best first. */
  protected abstract wantedLocales(): readonly string[];

  /** What the app's option `helpers` gives. */
  protected abstract helpers(): object | undefined;

  get links(): ScopeLinks {
    return (this.#links ??= new ScopeLinks(this));
  }

  get language(): Language {
    return (this.#language ??= this.site.bundles.choose((this.#wanted ??= this.wantedLocales())));
  }

  get locale(): string {
    return this.language.locale;
  }

  /** The variants of a view to try, best first. None comes after the default language, which the plain view is in. */
  get viewLocales(): readonly string[] {
    const tried = this.site.options.messages ? [this.locale] : (this.#wanted ??= this.wantedLocales());
    const locales = tried.flatMap(withParents);
    const last = locales.indexOf(withParents(this.site.bundles.defaultLocale).at(-1)!);
    return last === -1 ? locales : locales.slice(0, last + 1);
  }

  /** A faulty message is reported and shows its key, so that it does not take a page down. */
  readonly t: Translate = (key: string, values?: MessageValues, defaultText?: string) => {
    try {
      return this.language.translate(key, values, defaultText);
    } catch (error) {
      this.report(error);
      return key;
    }
  };

  /** A text of the app's, which may be a key in the bundles. */
  translateIfKey(text: string, values?: MessageValues): string {
    return this.language.has(text) ? this.t(text, values ?? {}, text) : text;
  }

  get format(): Format {
    return this.language.format;
  }

  /** The lower layers of every view's model. */
  viewGlobals(): object {
    const { links, menu, t, format, locale, state } = this;
    return { ...this.site.options.shared, links, menu, t, format, locale, state, ...this.helpers() };
  }

  protected forgetLocale(): void {
    this.#wanted = this.#language = undefined;
  }
}
