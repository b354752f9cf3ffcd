/** Seconds that an app may do nothing as it loads. */
const SILENT = 60;
/** Seconds that it may go on without loading a module. What it prints may be only that it is trying again. */
const PRINTING = 180;

/** Tells an app that is slow to load from one that is stuck. */
export class Patience {
  /** Resolves with what the app has failed to do. */
  readonly lost: Promise<string>;
  readonly #lose: (fault: string) => void;
  #untilSilent: NodeJS.Timeout | undefined;
  #untilStuck: NodeJS.Timeout | undefined;
  #hasEnded = false;

  constructor() {
    const { promise, resolve } = Promise.withResolvers<string>();
    this.lost = promise;
    this.#lose = resolve;
    this.loadedModule();
  }

  loadedModule(): void {
    this.#untilStuck = this.#restart(this.#untilStuck, PRINTING);
    this.printed();
  }

  printed(): void {
    this.#untilSilent = this.#restart(this.#untilSilent, SILENT);
  }

  end(): void {
    this.#hasEnded = true;
    clearTimeout(this.#untilSilent);
    clearTimeout(this.#untilStuck);
  }

  #restart(timer: NodeJS.Timeout | undefined, seconds: number): NodeJS.Timeout | undefined {
    clearTimeout(timer);
    const fault = `has loaded no module for ${seconds} seconds, and has not both called waymark() and finished loading`;
    return this.#hasEnded ? undefined : setTimeout(this.#lose, seconds * 1000, fault);
  }
}
