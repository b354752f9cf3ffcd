import { existsSync } from "node:fs";
import { basename, relative } from "node:path";
import { setTimeout } from "node:timers/promises";
import { isCSSRequest } from "vite";
import { PACKAGE_FOLDER } from "../../base/own-manifest.ts";
import type { AppFiles } from "../find-app.ts";
import type { AppProcess } from "./app-process.ts";
import { type Compiler, startCompiler } from "./compiler.ts";
import { Processes } from "./processes.ts";
import { type Edit, type Failure, isCode } from "./protocol.ts";

/** Files that are saved together are loaded together. */
const SETTLE_MS = 10;
/** Views, also those of other engines. Waymark reads these again by itself, so the page only has to reload. */
const VIEW = /\.(marko|html?|hbs|handlebars|mustache|ejs|eta|njk|liquid|pug|twig)$/;
const SCRIPT = /\.[cm]?[jt]sx?$/;

/** Keeps the app running on its newest source: swaps templates into it, and restarts it for any other edit. */
export class EditLoop {
  readonly #app: AppFiles;
  readonly #processes: Processes;
  #compiler!: Compiler;
  #running: AppProcess | undefined;
  #starting: AppProcess | undefined;
  /** The edits that have come since the last were taken. */
  #next: Edit | undefined;
  /** Why the last edit could not be loaded. */
  #failure: Failure | undefined;
  #needsStart = true;
  /** Edits are noted from the beginning, and loaded once Vite has started. */
  #isBusy = true;
  #isStopped = false;

  private constructor(app: AppFiles, nodeOptions: string[]) {
    this.#app = app;
    this.#processes = new Processes(nodeOptions, (payload) =>
      this.#compiler.vite.environments.ssr.hot.handleInvoke(payload),
    );
  }

  static async start(app: AppFiles, nodeOptions: string[]): Promise<EditLoop> {
    const loop = new EditLoop(app, nodeOptions);
    loop.#compiler = await startCompiler(app, {
      edited(file, ids, isNew) {
        if (ids.length > 0 || VIEW.test(file) || loop.#mayMend(file, isNew)) loop.#note([file], ids);
      },
      reconfigured() {
        loop.#needsStart = true;
        // The config may have set other environment variables.
        loop.#processes.dropPrepared();
        loop.#note([app.viteConfig!], []);
      },
    });
    loop.#isBusy = false;
    loop.#note([], []);
    return loop;
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#processes.stop();
  }

  /** Whether a file that the app has not loaded could be what it lacks. A start that is under way may just have missed it. */
  #mayMend(file: string, isNew: boolean): boolean {
    if (SCRIPT.test(file) || isCSSRequest(file))
      return Boolean(this.#failure ?? this.#starting) || this.#needsStart;
    // Not any file, or an app that writes a log as it fails would be started again and again.
    return isNew && this.#failure?.message.includes(basename(file)) === true;
  }

  #note(files: string[], ids: string[]): void {
    this.#next ??= { files: [], ids: [] };
    this.#next.files.push(...files);
    this.#next.ids.push(...ids);
    void this.#running?.call("hold");
    // It may have loaded the file already, or be waiting for something that this edit mends.
    if (ids.length > 0) void this.#starting?.stop();
    if (!this.#isBusy) void this.#work();
  }

  async #work(): Promise<void> {
    this.#isBusy = true;
    const began = performance.now();
    const [before, files] = [this.#running, new Set<string>()];
    let failure: Failure | undefined;
    await setTimeout(SETTLE_MS);
    for (let edit = this.#next; edit && !this.#isStopped; edit = this.#next) {
      this.#next = undefined;
      for (const file of edit.files) files.add(file);
      failure = await this.#load(edit);
    }
    this.#isBusy = false;
    this.#failure = failure;
    void this.#running?.call("release", failure);
    if (failure) return this.#reportFailure();
    if (files.size === 0) return;
    this.#reloadPages();
    this.#reportSuccess([...files], this.#running === before ? "updated" : "restarted", began);
  }

  #reportSuccess(files: string[], done: string, began: number): void {
    const { root } = this.#compiler.vite.config;
    // Plugins report their own modules as edited too.
    const name = files.find(
      (file) => file.startsWith(root) && !PACKAGE_FOLDER.test(file) && existsSync(file),
    );
    console.log(
      `${name ? relative(".", name) : "The app"}: ${done} in ${Math.round(performance.now() - began)} ms`,
    );
  }

  async #load(edit: Edit): Promise<Failure | undefined> {
    const running = this.#running;
    // Code is not even offered to the app, since the edit may be what ends an endless loop in it.
    if (!running || this.#needsStart || edit.ids.some(isCode)) return this.#restart();
    const outcome = await running.swap(edit);
    return outcome === "restart" ? this.#restart() : outcome;
  }

  /** The old process stays until the new one listens, and shows the error if that never happens. */
  async #restart(): Promise<Failure | undefined> {
    const started = this.#processes.next();
    void started.ended.then(() => this.#forget(started));
    this.#needsStart = false;
    this.#starting = started;
    const failure = await started.start(this.#app.entry, this.#compiler.assetPort);
    this.#starting = undefined;
    this.#processes.prepareNext();
    if (failure) {
      this.#needsStart = true;
      void started.stop();
      return failure;
    }
    void this.#running?.retire();
    this.#running = started;
    return undefined;
  }

  #forget(ended: AppProcess): void {
    if (ended !== this.#running) return;
    this.#running = undefined;
    this.#needsStart = true;
    if (!this.#isBusy) this.#reportFailure();
  }

  #reportFailure(): void {
    if (this.#isStopped) return;
    console.error(
      this.#running ? "The edit could not be loaded." : "The app is not running.",
      "Save a file to try again.",
    );
    if (this.#running) this.#reloadPages();
  }

  #reloadPages(): void {
    this.#compiler.vite.environments.client.hot.send({ type: "full-reload" });
  }
}
