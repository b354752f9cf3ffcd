import { setImmediate } from "node:timers/promises";
import type { RenderScope } from "./scope.ts";
import { quote, suggest } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { after, all, attempt, isPending, type MaybeAsync } from "../base/maybe-async.ts";
import { toError } from "../base/report.ts";
import { renderToString } from "./start-render.ts";
import { type AnyFragment, targetOf } from "./fragment.ts";
import { loadFragment } from "./load.ts";
import { contentOf } from "./slot-markup.ts";
import type { Rendered, SlotSource } from "./rendering.ts";

/** The fragments of one answer. Each is loaded and rendered at most once, when it is first asked for. */
export class Slots implements SlotSource {
  readonly #scope: RenderScope;
  readonly #shared: object;
  readonly #fragments: readonly AnyFragment[];
  readonly #results = new Map<AnyFragment, MaybeAsync<Rendered>>();
  #isUnderWay = false;

  constructor(scope: RenderScope, fragments: readonly AnyFragment[], shared: object) {
    if (!Array.isArray(fragments) || !fragments.every((each) => each?.model)) {
      throw new WaymarkError(
        "invalid-fragment",
        `Expected what fragment(name, view) gives, and several in a list, but got ${quote(fragments)}.`,
      );
    }
    this.#scope = scope;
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

  fill(fragment: AnyFragment): MaybeAsync<Rendered> {
    if (this.#results.has(fragment)) return this.#results.get(fragment)!;
    const result = attempt<Rendered>(
      () => after(this.#render(fragment), (html) => ({ html })),
      (error) => this.#fail(toError(error)),
    );
    this.#results.set(fragment, result);
    if (isPending(result)) void result.then((settled) => this.#results.set(fragment, settled));
    return result;
  }

  /** The markup of some fragments, loaded together. Fails if one does. */
  markupOf(fragments: readonly AnyFragment[]): MaybeAsync<string[]> {
    const results = fragments.map((fragment) => this.fill(fragment));
    // Thrown any later, this would leave the promises made so far to reject with nobody to catch them.
    for (const result of results) if (!isPending(result)) orThrow(result);
    return all(results.map((result) => after(result, orThrow)));
  }

  async contents(): Promise<Record<string, string>> {
    const results = await Promise.all(this.#fragments.map((fragment) => this.fill(fragment)));
    return Object.fromEntries(
      this.#fragments.map((each, i) => [each.name, contentOf(this.#scope, targetOf(each), results[i]!)]),
    );
  }

  /**
   * Starts the loaders, and waits one turn of the event loop at most. What is ready by then needs no
   * placeholder, and what has failed by then can still become an error page. Gives whether all are ready.
   */
  start(fragments = this.#fragments): MaybeAsync<boolean> {
    const results = all(fragments.map((fragment) => this.fill(fragment)));
    return after(isPending(results) ? Promise.race([results, setImmediate()]) : undefined, () => {
      const settled = [...this.#results.values()].filter((result): result is Rendered => !isPending(result));
      settled.forEach(orThrow);
      this.#isUnderWay = true;
      return settled.length === this.#results.size;
    });
  }

  /** An early failure is thrown, and reported where it is caught. A late one has nobody else to report it. */
  #fail(error: Error): Rendered {
    if (this.#isUnderWay && !this.#scope.isClosed) this.#scope.report(error);
    return { error };
  }

  #render(fragment: AnyFragment): MaybeAsync<string> {
    if (fragment.swap === "remove") return "";
    return after(loadFragment(this.#scope, fragment), (own) =>
      renderToString(this.#scope, fragment.view, { ...this.#shared, ...own }),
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

function orThrow(result: Rendered): string {
  if (result.error) throw result.error;
  return result.html;
}
