import type { AnyFragment } from "../render/fragment.ts";
import { runLoader } from "../render/load.ts";
import type { RenderSite } from "../render/site.ts";

/** Milliseconds that a finished load is kept after its last use, for viewers whose guards are still deciding. */
const KEPT = 1000;

interface Load {
  /** How many loads had begun before this one. */
  readonly serial: number;
  readonly model: Promise<object>;
  expiry?: NodeJS.Timeout;
}

/** Lets the viewers of one change share a run of each loader that has the option `share`. */
export class SharedLoads {
  readonly #latest = new Map<string, Load>();
  #begun = 0;

  /** Marks this moment. Take one when a change arrives: a load that began before it may lack that change. */
  now(): number {
    return this.#begun;
  }

  /** The fragments, with loaders that join a load which began after `since`, or else begin one. */
  sharing<Each extends AnyFragment>(site: RenderSite, fragments: readonly Each[], since: number): Each[] {
    return fragments.map((fragment) => {
      const { share, model, fragments: nested } = fragment;
      let shared = fragment;
      if (share !== undefined && typeof model === "function")
        shared = { ...shared, model: () => this.#load(site, fragment, since) };
      if (nested) shared = { ...shared, fragments: this.sharing(site, nested, since) };
      return shared;
    });
  }

  #load(site: RenderSite, fragment: AnyFragment, since: number): Promise<object> {
    // A name has no spaces, so no two pairs give one key.
    const key = `${fragment.name} ${fragment.share}`;
    const latest = this.#latest.get(key);
    if (latest && latest.serial >= since) {
      latest.expiry?.refresh();
      return latest.model;
    }
    const serial = this.#begun++;
    // It belongs to no viewer, so it does not stop when the one who began it leaves.
    const model = (async () => runLoader({ site, onClose: () => () => {} }, fragment))();
    const load: Load = { serial, model };
    const forget = (): void => {
      if (this.#latest.get(key) === load) this.#latest.delete(key);
    };
    const keepBriefly = (): void => {
      load.expiry = setTimeout(forget, KEPT).unref();
    };
    model.then(keepBriefly, keepBriefly);
    clearTimeout(latest?.expiry);
    this.#latest.set(key, load);
    return model;
  }
}
