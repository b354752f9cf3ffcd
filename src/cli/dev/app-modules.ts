import { existsSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import {
  createNodeImportMeta,
  ESModulesEvaluator,
  type EvaluatedModuleNode as Module,
  ModuleRunner,
  type ModuleRunnerContext,
  type ModuleRunnerTransport,
  ssrDynamicImportKey,
  ssrImportKey,
  ssrModuleExportsKey,
} from "vite/module-runner";
import { LiveTemplate, type TemplateModule } from "./live-template.ts";
import { type Edit, isCode } from "./protocol.ts";

/** How long after an edit the templates that no request has needed yet are loaded. */
const CATCH_UP_MS = 1000;

/**
 * Runs the app's modules, and replaces its templates while it runs.
 *
 * Marko compiles a template for the tags that it uses, so an edit to a layout outdates every page. The edited
 * template is loaded at once. The others are loaded when a request renders them, or else a little later.
 */
export class AppModules {
  readonly #runner: ModuleRunner;
  readonly #templatesByExports = new WeakMap<object, Module>();
  readonly #live = new Map<Module, LiveTemplate>();
  /** Edited templates that have not loaded yet. The next edit may mend one, by adding a tag that it lacks. */
  readonly #edited = new Set<Module>();
  readonly #failed = new Set<Module>();
  #queue: Promise<unknown> = Promise.resolve();
  #edits = 0;

  constructor(transport: ModuleRunnerTransport) {
    const evaluator = new ESModulesEvaluator();
    this.#runner = new ModuleRunner(
      { transport, hmr: false, sourcemapInterceptor: "node", createImportMeta: createNodeImportMeta },
      {
        startOffset: evaluator.startOffset,
        runExternalModule: (file) => evaluator.runExternalModule(file),
        runInlinedModule: (context, code, module) =>
          evaluator.runInlinedModule(this.#prepare(context, module), code).catch((error: unknown) => {
            if (!isCode(module.id)) this.#failed.add(module);
            throw error;
          }),
      },
    );
  }

  run(entry: string): Promise<unknown> {
    return this.#runner.import(entry);
  }

  /** Gives false if the edit needs a restart, and rejects if an edited template does not load. */
  swap({ files, ids }: Edit): Promise<boolean> {
    void this.#catchUp(++this.#edits);
    return this.#inTurn(async () => {
      const outdated = this.#outdatedBy(ids);
      if (!outdated) return false;
      for (const module of outdated) {
        this.#runner.evaluatedModules.invalidateModule(module);
        const live = this.#live.get(module);
        if (live) live.isStale = true;
        if (files.includes(module.file)) this.#edited.add(module);
      }
      for (const module of this.#edited) {
        if (existsSync(module.file)) await this.#load(module);
        this.#edited.delete(module);
        // What a handler imports is a wrapper that adds the template's scripts. Left for later, a fragment
        // would arrive late once.
        for (const id of module.importers) await this.#loadIfStale(this.#moduleOf(id));
      }
      for (const [module, live] of this.#live) if (live.isUsedDirectly) await this.#loadIfStale(module);
      return true;
    });
  }

  /** The modules with these ids and the templates above them, unless the app's code holds on to one of them. */
  #outdatedBy(ids: string[]): Set<Module> | undefined {
    const outdated = new Set(ids.flatMap((id) => this.#moduleOf(id) ?? []));
    for (const module of outdated) {
      if (isCode(module.id)) return undefined;
      for (const id of module.importers) {
        if (!isCode(id)) outdated.add(this.#moduleOf(id)!);
        else if (!this.#live.get(module)?.isSwappable) return undefined;
      }
    }
    return outdated;
  }

  /** Notes a template's exports, and gives code a stand-in for each template that it imports. */
  #prepare(context: ModuleRunnerContext, module: Module): ModuleRunnerContext {
    if (module.id.endsWith(".marko")) this.#templatesByExports.set(context[ssrModuleExportsKey], module);
    if (!isCode(module.id)) return context;
    return {
      ...context,
      [ssrImportKey]: async (...args) => this.#standIn(await context[ssrImportKey](...args)),
      [ssrDynamicImportKey]: async (...args) => this.#standIn(await context[ssrDynamicImportKey](...args)),
    };
  }

  #standIn(exports: TemplateModule): object {
    const module = this.#templatesByExports.get(exports);
    if (!module) return exports;
    const refresh = (): Promise<void> => this.#inTurn(() => this.#loadIfStale(module));
    if (!this.#live.has(module)) this.#live.set(module, new LiveTemplate(exports, refresh));
    return this.#live.get(module)!.exports;
  }

  async #catchUp(edit: number): Promise<void> {
    await setTimeout(CATCH_UP_MS, undefined, { ref: false });
    for (const module of this.#live.keys()) {
      if (edit !== this.#edits) return;
      // One at a time, so that a request's own template goes between. Its request reports one that fails.
      await this.#inTurn(() => this.#loadIfStale(module)).catch(() => {});
    }
  }

  async #loadIfStale(module: Module | undefined): Promise<void> {
    if (module && this.#live.get(module)?.isStale) await this.#load(module);
  }

  async #load(module: Module): Promise<void> {
    // The runner would keep giving their errors.
    for (const failed of this.#failed) this.#runner.evaluatedModules.invalidateModule(failed);
    this.#failed.clear();
    const exports = await this.#runner.import<TemplateModule>(module.url);
    this.#live.get(module)?.update(exports);
  }

  /** A load that overlapped with the next edit could bring back the version before it. */
  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  #moduleOf(id: string): Module | undefined {
    return this.#runner.evaluatedModules.getModuleById(id);
  }
}
