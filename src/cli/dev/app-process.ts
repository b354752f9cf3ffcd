import cluster, { type Worker } from "node:cluster";
import { extname, join, relative } from "node:path";
import { setTimeout } from "node:timers/promises";
import { type Caller, connect } from "./calls.ts";
import type { AppCalls, CommandCalls, Edit, Failure } from "./protocol.ts";

/** How long a process gets to finish its requests, and then to end after SIGTERM. */
const GRACE_MS = 2000;
const SILENCE_MS = 5000;
const STUCK_MS = 30_000;

/**
 * The command's handle on one process of the app. The processes are workers of a cluster, so the app's port stays
 * open from one to the next.
 */
export class AppProcess {
  readonly call: Caller<AppCalls>;
  readonly ended: Promise<Failure>;
  readonly #worker: Worker;
  readonly #ready = Promise.withResolvers<void>();

  constructor(nodeOptions: string[], invoke: CommandCalls["invoke"]) {
    const exec = join(import.meta.dirname, `app-main${extname(import.meta.filename)}`);
    cluster.setupPrimary({ exec, args: [], execArgv: [...process.execArgv, ...nodeOptions] });
    this.#worker = cluster.fork();
    // Writing to a process that is just ending fails, which `ended` reports.
    this.#worker.on("error", () => {});
    this.call = connect<AppCalls>(this.#worker, {
      invoke,
      ready: this.#ready.resolve,
    } satisfies CommandCalls);
    this.ended = new Promise((resolve) =>
      this.#worker.once("exit", (code, signal) => {
        const message = `The app ended with ${signal ?? `exit code ${code}`}. The terminal shows what it printed.`;
        resolve({ name: "Error", message });
      }),
    );
  }

  /** Runs the entry, and resolves when it listens, or else with the reason. */
  async start(entry: string, assetPort: number): Promise<Failure | undefined> {
    const started = Promise.withResolvers<Failure | undefined>();
    this.#worker.once("listening", () => started.resolve(undefined));
    void this.ended.then(started.resolve);
    void this.#ready.promise.then(async () => {
      const failure = await this.call("start", entry, assetPort);
      if (failure) return started.resolve(failure);
      const isSilent = await Promise.race([started.promise.then(() => false), setTimeout(SILENCE_MS, true)]);
      if (isSilent)
        console.error(
          `${relative(".", entry)} has run, but listens on no port yet. Is it the module that calls listen()?`,
        );
    });
    return started.promise;
  }

  /** An app that has ended, or that a template keeps in an endless loop, needs a restart too. */
  swap(edit: Edit): Promise<"restart" | Failure | undefined> {
    const isLost = Promise.race([this.ended, setTimeout(STUCK_MS)]);
    return Promise.race([this.call("swap", edit), isLost.then(() => "restart" as const)]);
  }

  /** Gives the process no new connection, lets it finish its requests, and stops it. */
  async retire(): Promise<void> {
    void this.call("release", "replaced");
    const finished = new Promise((resolve) => this.#worker.once("disconnect", resolve));
    this.#worker.disconnect();
    await Promise.race([finished, this.ended, setTimeout(GRACE_MS)]);
    await this.stop();
  }

  async stop(): Promise<void> {
    this.#worker.process.kill("SIGTERM");
    await Promise.race([this.ended, setTimeout(GRACE_MS)]);
    this.#worker.process.kill("SIGKILL");
  }
}
