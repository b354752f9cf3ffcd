import type { Output } from "../../marko/sink.ts";

type Template = Marko.Template<object> & ((...args: unknown[]) => unknown);
export type TemplateModule = { readonly default: Template };

/** Stands in for a template that the app's code has imported, and renders its newest version. */
export class LiveTemplate {
  /** What the app's code gets from its import. */
  readonly exports: TemplateModule;
  isStale = false;
  /** Whether the app renders it by itself, or passes it on as a tag. Such a use cannot wait for the compiler. */
  isUsedDirectly = false;
  #module: TemplateModule;
  readonly #refresh: () => Promise<void>;

  constructor(module: TemplateModule, refresh: () => Promise<void>) {
    this.#module = module;
    this.#refresh = refresh;
    const renderAs = (self: unknown, input?: Marko.TemplateInput<object>): unknown =>
      this.#render(self === template ? undefined : self, input);
    function render(this: unknown, input?: Marko.TemplateInput<object>): unknown {
      return renderAs(this, input);
    }
    const template = new Proxy(() => {}, {
      get: (_, key) => (key === "render" ? render : Reflect.get(this.#module.default, key)),
      apply: (_, self, args) => Reflect.apply(this.#now(), self, args),
    });
    this.exports = Object.create(module, { default: { value: template, enumerable: true } });
  }

  /** The app's code may have kept any other export, which a newer version would not replace. */
  get isSwappable(): boolean {
    return Object.keys(this.#module).every((name) => name === "default");
  }

  update(module: TemplateModule): void {
    this.#module = module;
    this.isStale = false;
  }

  /** `standIn` is what src/marko/render-with.ts calls `render` on. */
  #render(standIn: unknown, input: Marko.TemplateInput<object> = {}): unknown {
    const isWaymarks = input.$global !== undefined && "waymark" in input.$global;
    if (!isWaymarks) return this.#now().render(input);
    const start = () => this.#module.default.render.call(standIn ?? this.#module.default, input);
    if (!this.isStale) return start();
    // Waymark takes a render's output in one of these two ways.
    const later: Output & PromiseLike<string> = {
      pipe: (sink) =>
        this.#refresh()
          .then(() => (start() as Output).pipe(sink))
          .catch((error: unknown) => sink.emit("error", error)),
      then: (resolve, reject) => this.#refresh().then<string>(start).then(resolve, reject),
    };
    return later;
  }

  #now(): Template {
    this.isUsedDirectly = true;
    return this.#module.default;
  }
}
