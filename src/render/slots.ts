import { setImmediate } from "node:timers/promises";
import { quote, suggest } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { after, all, attempt, isPending, type MaybeAsync } from "../base/maybe-async.ts";
import { overlay } from "../base/overlay.ts";
import { toError } from "../base/report.ts";
import { type AnyFragment, behind, checkFragments, targetOf, withNested } from "./fragment.ts";
import { admits, loadFragment } from "./load.ts";
import type { Deferral, Rendered, SlotSource } from "./rendering.ts";
import type { RenderScope } from "./scope.ts";
import { ONE_SLOT_EACH, SlotIds } from "./slot-ids.ts";
import { contentOf } from "./slot-markup.ts";
import { renderToString } from "./start-render.ts";
import { traceFragment } from "./traces.ts";

/** The fragments of one answer. Each is loaded and rendered at most once, when it is first asked for. */
export class Slots implements SlotSource {
  readonly deferral: Deferral | undefined;
  readonly all: readonly AnyFragment[];
  /** What every fragment's model starts from. */
  readonly shared: object;
  readonly #scope: RenderScope;
  readonly #given: readonly AnyFragment[];
  readonly #results = new Map<AnyFragment, MaybeAsync<Rendered>>();
  /** For each fragment, those whose slots its template has rendered. */
  #inner: Map<AnyFragment, AnyFragment[]> | undefined;
  #ids: SlotIds | undefined;
  #isUnderWay = false;

  constructor(scope: RenderScope, fragments: readonly AnyFragment[], shared: object, deferral?: Deferral) {
    checkFragments(fragments);
    this.#scope = scope;
    this.#given = fragments;
    this.all = withNested(fragments);
    this.shared = shared;
    this.deferral = deferral;
  }

  named(name: string): AnyFragment {
    const fragment = this.all.find((each) => each.name === name);
    if (fragment) return fragment;
    throw unknownFragment(name, this.all);
  }

  /** The fragment, or the row of a list, that goes into the element with this id. */
  withTarget(id: string): AnyFragment | undefined {
    const fragment = this.all.find((each) => targetOf(each) === id);
    if (fragment) return fragment;
    // Of the lists "items" and "items-sold", the second is meant by "items-sold-7".
    for (const list of this.all.toSorted((a, b) => b.name.length - a.name.length)) {
      const row = list["~row"]?.(id);
      if (row) return behind(list.guard, row);
    }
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

  /** The markup of some fragments, loaded together: undefined where a guard refuses. Fails if one does. */
  markupOf(fragments: readonly AnyFragment[]): MaybeAsync<(string | undefined)[]> {
    const results = fragments.map((fragment) => this.fill(fragment));
    // Thrown any later, this would leave the promises made so far to reject with nobody to catch them.
    for (const result of results) if (!isPending(result)) orThrow(result);
    return all(results.map((result) => after(result, orThrow)));
  }

  contents(): Promise<Record<string, string>> {
    return this.#contentsOf(this.#given, this);
  }

  /**
   * Starts the loaders, and waits one turn of the event loop at most. What is ready by then needs no
   * placeholder, and what has failed by then can still become an error page. Gives whether all are ready.
   */
  start(
    fragments: readonly AnyFragment[] = this.#given.filter(({ lazy }) => !(lazy && this.deferral)),
  ): MaybeAsync<boolean> {
    const results = all(fragments.map((fragment) => this.fill(fragment)));
    return after(isPending(results) ? Promise.race([results, setImmediate()]) : undefined, () => {
      const settled = [...this.#results.values()].filter((result): result is Rendered => !isPending(result));
      settled.forEach(orThrow);
      this.#isUnderWay = true;
      return settled.length === this.#results.size;
    });
  }

  place(fragment: AnyFragment, holder?: AnyFragment): void {
    // Nothing updates a mail or a file.
    if (!this.#scope.viewer) return;
    for (const id of (this.#ids ??= new SlotIds()).place(fragment, holder)) {
      const message = `The slot ${quote(id)} stands twice on this page. ${ONE_SLOT_EACH}`;
      this.#scope.report(new WaymarkError("invalid-fragment", message));
    }
  }

  /** The page itself stands in no fragment. */
  isInside(): boolean {
    return false;
  }

  /** The slots as one fragment's own template sees them. */
  inside(outer: AnyFragment): SlotSource {
    const source: SlotSource = {
      all: this.all,
      deferral: this.deferral,
      isInside: (target) => this.#isInside(outer, target),
      named: (name) => this.#namedInside(outer, name),
      place: (inner) => this.place(inner, outer),
      // The outer fragment fails with the inner one, unless that comes late enough to have been reported.
      fill: (inner) =>
        after(this.fill(inner), (result) => (this.#isUnderWay ? result : { html: orThrow(result) })),
      contents: async () => {
        const nested = (outer.fragments ?? []).map(({ name }) => source.named(name));
        return this.#contentsOf(nested, source);
      },
    };
    return source;
  }

  async #contentsOf(fragments: readonly AnyFragment[], source: SlotSource): Promise<Record<string, string>> {
    const results = await Promise.all(fragments.map(async (fragment) => source.fill(fragment)));
    return Object.fromEntries(
      fragments.map((each, i) => [each.name, contentOf(this.#scope, targetOf(each), results[i]!)]),
    );
  }

  #isInside(fragment: AnyFragment, target: string): boolean {
    const holders = [...(this.#inner ?? [])].filter(([, inner]) => inner.includes(fragment));
    return targetOf(fragment) === target || holders.some(([outer]) => this.#isInside(outer, target));
  }

  #namedInside(outer: AnyFragment, name: string): AnyFragment {
    // Several fragments with one template each have their own of that name. `all` has it under the outer guard.
    const own = outer.fragments?.find((each) => each.name === name);
    const isOwn = (each: AnyFragment): boolean =>
      each.name === name && each.model === own?.model && each.target === own.target;
    const inner = this.all.find(isOwn) ?? this.named(name);
    const held = (this.#inner ??= new Map());
    const holds = (fragment: AnyFragment): boolean =>
      fragment.name === outer.name || (held.get(fragment) ?? []).some(holds);
    // Each would wait for the other for ever.
    if (holds(inner)) {
      throw new WaymarkError(
        "invalid-fragment",
        `The fragment ${quote(outer.name)} has a slot for ${quote(name)}, and so stands inside itself.`,
      );
    }
    held.set(outer, [...(held.get(outer) ?? []), inner]);
    return inner;
  }

  /** An early failure is thrown, and reported where it is caught. A late one has nobody else to report it. */
  #fail(error: Error): Rendered {
    if (this.#isUnderWay && !this.#scope.isClosed) this.#scope.report(error);
    return { error };
  }

  #render(fragment: AnyFragment): MaybeAsync<string | undefined> {
    const scope = this.#scope;
    if (fragment.swap === "remove")
      return after(admits(scope, fragment), (isAllowed) => (isAllowed ? "" : undefined));
    return after(
      loadFragment(scope, fragment),
      (own) =>
        own &&
        traceFragment(scope, fragment, () =>
          renderToString(scope, fragment.view, overlay(this.shared, own), this.inside(fragment)),
        ),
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
      : "Pass it as ctx.view(page, model, { fragments }).";
  return new WaymarkError("unknown-fragment", `This view has no fragment named ${quote(name)}. ${advice}`);
}

function orThrow(result: Rendered): string | undefined {
  if (result.error) throw result.error;
  return result.html;
}
