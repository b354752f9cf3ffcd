import type { Context, DefaultState } from "koa";
import { randomToken } from "../base/random-token.ts";
import { toError } from "../base/report.ts";
import type { Values } from "../links/compile-path.ts";
import type { Menu } from "../menus/menu-types.ts";
import { RenderScope } from "../render/scope.ts";
import { needsRequest } from "../render/viewer.ts";
import type { Site } from "../request/site.ts";

interface Reader {
  readonly locale: string | undefined;
  readonly state: DefaultState;
  readonly params: object;
}

/** What the app's own functions can read from `ctx` where there is no request. */
const WITHOUT_REQUEST = new Set(["links", "t", "format", "locale", "state", "params"]);

const NO_MENU: Menu = {
  load() {
    throw needsRequest("menu.load()");
  },
  title() {
    throw needsRequest("menu.title()");
  },
};

/** The scope of one call of a renderer. It has no viewer, and collects faults instead of carrying on past them. */
export class RendererScope extends RenderScope {
  readonly site: Site;
  readonly prefix: string;
  readonly state: DefaultState;
  readonly params: object;
  readonly nonce = randomToken(18, "hex");
  readonly viewer = undefined;
  readonly menu = NO_MENU;
  readonly faults: Error[] = [];
  isClosed = false;

  readonly #locale: string | undefined;
  readonly #closers = new Set<() => void>();
  #defaults: Values | undefined;

  readonly ctx = new Proxy({} as Context, {
    get: (_, name) => {
      if (typeof name === "symbol") return undefined;
      if (WITHOUT_REQUEST.has(name)) return this[name as keyof this];
      throw needsRequest(
        `ctx.${name}`,
        `It was read by "helpers", "defaults" or an engine. Give createRenderer() a function of its own for that option.`,
      );
    },
  });

  constructor(site: Site, { locale, state, params }: Reader) {
    super();
    const { origin, base } = site.linkSettings;
    // With the origin in the prefix every link is absolute, and one that asks to be must not get it twice.
    this.site = origin ? { ...site, linkSettings: { ...site.linkSettings, origin: "" } } : site;
    this.prefix = (origin ?? "") + base;
    this.state = state;
    this.params = params;
    this.#locale = locale;
  }

  get defaults(): Values | undefined {
    return (this.#defaults ??= this.site.options.defaults?.(this.ctx) as Values | undefined);
  }

  report(thrown: unknown): Error {
    const error = toError(thrown);
    this.faults.push(error);
    return error;
  }

  onClose(closer: () => void): () => void {
    this.#closers.add(closer);
    return () => void this.#closers.delete(closer);
  }

  close(): void {
    this.isClosed = true;
    for (const closer of this.#closers) closer();
  }

  protected wantedLocales(): readonly string[] {
    return this.#locale ? [this.#locale] : [];
  }

  protected helpers(): object | undefined {
    return this.site.options.helpers?.(this.ctx);
  }
}
