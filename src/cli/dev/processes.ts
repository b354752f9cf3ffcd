import { AppProcess } from "./app-process.ts";
import type { CommandCalls } from "./protocol.ts";

/** Long enough for the page that follows a start to have been served. */
const PREPARE_MS = 1000;

/** Makes the app's processes. One is started ahead of need, so that a restart does not wait for Node itself. */
export class Processes {
  readonly #nodeOptions: string[];
  readonly #invoke: CommandCalls["invoke"];
  readonly #all = new Set<AppProcess>();
  #prepared: AppProcess | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(nodeOptions: string[], invoke: CommandCalls["invoke"]) {
    this.#nodeOptions = nodeOptions;
    this.#invoke = invoke;
  }

  /** A process that has run nothing of the app yet. */
  next(): AppProcess {
    clearTimeout(this.#timer);
    const prepared = this.#prepared;
    this.#prepared = undefined;
    return prepared && this.#all.has(prepared) ? prepared : this.#fork();
  }

  prepareNext(): void {
    // Node would read an environment file too early, and offer a debugger a process that is not the app.
    if (this.#nodeOptions.length > 0) return;
    this.#timer = setTimeout(() => (this.#prepared = this.#fork()), PREPARE_MS);
  }

  dropPrepared(): void {
    clearTimeout(this.#timer);
    void this.#prepared?.stop();
    this.#prepared = undefined;
  }

  async stop(): Promise<void> {
    clearTimeout(this.#timer);
    await Promise.all([...this.#all].map((each) => each.stop()));
  }

  #fork(): AppProcess {
    const forked = new AppProcess(this.#nodeOptions, this.#invoke);
    this.#all.add(forked);
    void forked.ended.then(() => this.#all.delete(forked));
    return forked;
  }
}
