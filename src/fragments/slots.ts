import { setImmediate } from "node:timers/promises";
import type { Visit } from "../app/visit.ts";
import { quote, suggest } from "../error-wording.ts";
import { WaymarkError } from "../errors.ts";
import { after, all, attempt, isPending, type MaybeAsync } from "../maybe-async.ts";
import { toError } from "../report.ts";
import { renderToString } from "../views/render.ts";
import { type AnyFragment, targetOf } from "./fragment.ts";
import { loadFragment } from "./load.ts";
import { contentOf } from "./slot-markup.ts";

/** A fragment's markup, or why there is none. */
export type Filling = { readonly html: string; readonly error?: undefined } | { readonly error: Error };

/** The fragments of one answer. Each is loaded and rendered at most once, when it is first asked for. */
export class Slots {
  /** Whether a slow fragment may be sent after the rest of its page. */
  mayFillLate = false;
  readonly #visit: Visit;
  readonly #shared: object;
  readonly #fragments: readonly AnyFragment[];
  readonly #fillings = new Map<AnyFragment, MaybeAsync<Filling>>();
  #isUnderWay = false;

  constructor(visit: Visit, fragments: readonly AnyFragment[], shared: object) {
    if (!Array.isArray(fragments) || !fragments.every((each) => each?.model)) {
      throw new WaymarkError(
        "invalid-fragment",
        `Expected what fragment(name, view) gives, and several in a list, but got ${quote(fragments)}.`,
      );
    }
    this.#visit = visit;
    this.#fragments = fragments;
    this.#shared = shared;
  }

  named(name: string): AnyFragment {
    const fragment = this.#fragments.find((each) => each.name === name);
    if (fragment) return fragment;
    throw unknownFragment(name, this.#fragments);
  }

  withTarget(id: string): AnyFragment | undefined {
    return this.#fragments.find((fragment) => targetOf(fragment) === id);
  }

  /** Never rejects. */
  fill(fragment: AnyFragment): MaybeAsync<Filling> {
    if (this.#fillings.has(fragment)) return this.#fillings.get(fragment)!;
    const filling = attempt<Filling>(
      () => after(this.#render(fragment), (html) => ({ html })),
      (error) => this.#fail(toError(error)),
    );
    this.#fillings.set(fragment, filling);
    if (isPending(filling)) void filling.then((settled) => this.#fillings.set(fragment, settled));
    return filling;
  }

  /** The markup of some fragments, loaded together. Fails if one does. */
  markupOf(fragments: readonly AnyFragment[]): MaybeAsync<string[]> {
    const fillings = fragments.map((fragment) => this.fill(fragment));
    // Thrown any later, this would leave the promises made so far to reject with nobody to catch them.
    for (const filling of fillings) if (!isPending(filling)) orThrow(filling);
    return all(fillings.map((filling) => after(filling, orThrow)));
  }

  /** The markup of all fragments by name, for engines that cannot wait while they render. */
  async contents(): Promise<Record<string, string>> {
    const fillings = await Promise.all(this.#fragments.map((fragment) => this.fill(fragment)));
    return Object.fromEntries(
      this.#fragments.map((each, i) => [each.name, contentOf(this.#visit, targetOf(each), fillings[i]!)]),
    );
  }

  /**
   * Starts the loaders, and waits one turn of the event loop at most. What is ready by then needs no
   * placeholder, and what has failed by then can still become an error page. Gives whether all are ready.
   */
  start(fragments = this.#fragments): MaybeAsync<boolean> {
    const fillings = all(fragments.map((fragment) => this.fill(fragment)));
    return after(isPending(fillings) ? Promise.race([fillings, setImmediate()]) : undefined, () => {
      const settled = [...this.#fillings.values()].filter(
        (filling): filling is Filling => !isPending(filling),
      );
      settled.forEach(orThrow);
      this.#isUnderWay = true;
      return settled.length === this.#fillings.size;
    });
  }

  /** An early failure is thrown, and reported where it is caught. A late one has nobody else to report it. */
  #fail(error: Error): Filling {
    if (this.#isUnderWay && !this.#visit.isClosed) this.#visit.report(error);
    return { error };
  }

  #render(fragment: AnyFragment): MaybeAsync<string> {
    if (fragment.swap === "remove") return "";
    return after(loadFragment(this.#visit, fragment), (own) =>
      renderToString(this.#visit, fragment.view, { ...this.#shared, ...own }),
    );
  }
}

export function unknownFragment(name: string, known: readonly AnyFragment[]): WaymarkError {
  const advice =
    known.length > 0
      ? suggest(
          name,
          known.map((each) => each.name),
        )
      : "Pass it as ctx.view(page, model, { fragments }), and keep its slot in the page, outside other fragments.";
  return new WaymarkError("unknown-fragment", `This view has no fragment named ${quote(name)}. ${advice}`);
}

function orThrow(filling: Filling): string {
  if (filling.error) throw filling.error;
  return filling.html;
}
