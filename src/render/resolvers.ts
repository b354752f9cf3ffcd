import { statSync } from "node:fs";
import { resolve } from "node:path";
import { TextDecoder } from "node:util";
import { BoundedCache } from "../base/bounded-cache.ts";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import type { Engine } from "./engine.ts";
import { DiskTemplate } from "./template-file.ts";

export interface NameRules {
  /** Goes before the name, such as "./views/". */
  prefix: string;
  /** Goes after the name and its locale, such as ".marko". */
  suffix: string;
  /** Only names that fit one of these are tried here. `*` stands for any text. */
  patterns?: readonly string[];
}

/** One place to look for a view's name: compiled Marko templates, or the files of another engine. */
export type ViewResolver =
  | (NameRules & {
      /** Templates by path, as `import.meta.glob(…, { eager: true })` gives them. */
      templates: Readonly<Record<string, unknown>>;
    })
  | (NameRules & {
      engine: Engine;
      /** Any label that `TextDecoder` knows. By default "utf-8". */
      encoding?: string;
    });

export interface EngineView {
  readonly engine: Engine;
  readonly file: DiskTemplate;
  readonly resolver: ViewResolver;
}

export type FoundView = Marko.Template<object> | EngineView;

/** Segments of letters, digits, `_`, `-`, spaces and inner dots. Such a name cannot leave its folder. */
const SAFE_NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. -]*(\/[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. -]*)*$/u;

/** Finds views by name, asking the resolvers in order. */
export class ViewFinder {
  readonly #resolvers: readonly ViewResolver[];
  readonly #patterns = new Map<ViewResolver, RegExp>();
  readonly #found = new BoundedCache<string, FoundView>(2000);
  readonly #files = new BoundedCache<string, DiskTemplate>(2000);
  readonly #isDevelopment = process.env.NODE_ENV !== "production";

  constructor(resolvers: readonly ViewResolver[] = []) {
    this.#resolvers = resolvers;
    for (const resolver of resolvers) {
      checkResolver(resolver);
      const patterns = (resolver.patterns ?? ["*"]).map((each) =>
        each.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*"),
      );
      this.#patterns.set(resolver, new RegExp(`^(${patterns.join("|")})$`));
    }
  }

  /**
   * The first resolver that has the name wins, with its best variant for `locales`.
   * @throws WaymarkError that lists where the view was sought.
   */
  find(name: string, locales: readonly string[], only?: ViewResolver): FoundView {
    const key = `${only ? this.#resolvers.indexOf(only) : ""}|${locales}|${name}`;
    return this.#found.ensure(key, () => this.#seek(name, locales, only));
  }

  #seek(name: string, locales: readonly string[], only: ViewResolver | undefined): FoundView {
    if (name.length > 200 || !SAFE_NAME.test(name)) {
      throw new WaymarkError(
        "unknown-view",
        `${quote(name)} cannot be a view's name. Use one like "members/show".`,
      );
    }
    const sought: string[] = [];
    for (const resolver of only ? [only] : this.#resolvers) {
      if (!only && !this.#patterns.get(resolver)!.test(name)) continue;
      for (const variant of [...locales.map((locale) => `.${locale}`), ""]) {
        const path = resolver.prefix + name + variant + resolver.suffix;
        const view =
          "templates" in resolver ? fromTemplates(resolver.templates, path) : this.#fromDisk(resolver, path);
        if (view) return view;
        sought.push("templates" in resolver ? path : resolve(path));
      }
    }
    const where =
      sought.length > 0
        ? `It was sought at:\n  ${sought.join("\n  ")}`
        : `No resolver in "views" takes that name.`;
    throw new WaymarkError("unknown-view", `No view is named ${quote(name)}. ${where}`);
  }

  #fromDisk(resolver: Extract<ViewResolver, { engine: Engine }>, given: string): EngineView | undefined {
    const path = resolve(given);
    if (!isFile(path)) return undefined;
    const file = this.#files.ensure(
      `${this.#resolvers.indexOf(resolver)}|${path}`,
      () => new DiskTemplate(path, new TextDecoder(resolver.encoding, { fatal: true }), this.#isDevelopment),
    );
    return { engine: resolver.engine, file, resolver };
  }
}

function fromTemplates(templates: Readonly<Record<string, unknown>>, path: string): FoundView | undefined {
  const found = Object.hasOwn(templates, path) ? (templates[path] as { default?: FoundView }) : undefined;
  return found?.default ?? (found as FoundView | undefined);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function checkResolver(resolver: ViewResolver): void {
  const fail = (advice: string): never => {
    throw new WaymarkError(
      "invalid-option",
      `The view resolver with the prefix ${quote(resolver.prefix)} ${advice}`,
    );
  };
  if (typeof resolver.prefix !== "string" || typeof resolver.suffix !== "string")
    fail("needs a prefix and a suffix.");
  refuseUnknownOptions("A view resolver", resolver, [
    "prefix",
    "suffix",
    "patterns",
    "templates",
    "engine",
    "encoding",
  ]);
  if ("templates" in resolver) {
    const isLazy = Object.values(resolver.templates).some(
      (each) => typeof each === "function" && !("render" in each),
    );
    if (isLazy) fail("has templates that are not loaded. Pass { eager: true } to import.meta.glob.");
    return;
  }
  if (typeof resolver.engine !== "function") fail(`needs "templates" or an "engine".`);
  try {
    void new TextDecoder(resolver.encoding);
  } catch {
    fail(`has the unknown encoding ${quote(resolver.encoding)}. Use one like "utf-8" or "windows-1252".`);
  }
}
