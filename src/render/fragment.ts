import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { ignoreUnused } from "../base/ignore-unused.ts";
import type { MaybeAsync } from "../base/maybe-async.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { checkId, checkSwap, type Swap } from "../clients/swap.ts";
import { allOf } from "../guards/combine.ts";
import { anyone, type Guard } from "../guards/guard.ts";
import { ruleOf } from "../guards/rule.ts";
import type { OwnInput, View } from "./view-types.ts";

export interface FragmentOptions {
  /** The id of the element that it goes into. By default its name. */
  target?: string;
  /** By default "update". */
  swap?: Swap;
  /** Milliseconds that its loader may take. By default the app's `fragmentDeadline`. */
  deadline?: number;
  /** The page's other fragments that go along when a request targets this one, such as the paging of a list. */
  with?: readonly string[];
  /** Who may see it. For anyone else its loader does not run, its slot is empty, and no answer holds it. */
  guard?: Guard;
  /** Loads it in a request of its own, when its slot is about to be seen. */
  lazy?: boolean;
  /** A topic or a list. On a page with `<way-live/>`, it is sent again on each change to one of them. */
  live?: string | readonly string[];
  /** With `live`: what to send for one change instead of the whole fragment, such as one row. */
  changes?(change: unknown, topic: string): MaybeAsync<Fragments>;
  /** In live updates, viewers whose fragments have the same name and key share one run of the loader. */
  share?: string;
  /** The fragments whose slots stand in its template. They are under its guard. */
  fragments?: readonly Fragment[];
}

/** Gives a fragment's model. `signal` aborts when the deadline passes or the client leaves. */
export type Loader<Model> = (request: { readonly signal: AbortSignal }) => Model | PromiseLike<Model>;

/** Without this, a loader that gives the wrong values would pass as a model that has none of them. */
type NoFunction = { [Symbol.hasInstance]?: never };

/** A named part of a page. `Needs` is what its template takes from the shared model. */
export interface Fragment<Needs = {}> extends Readonly<FragmentOptions> {
  readonly name: string;
  readonly view: View<never>;
  readonly model: object | Loader<object>;
  /** For the type checker only. */
  readonly "~needs"?: (shared: Needs) => void;
  /** On a list of rows: its row with this id, if the id is one of theirs. */
  readonly "~row"?: (id: string) => Fragment | undefined;
}

/** One fragment, or several that go together. */
export type Fragments = Fragment | readonly Fragment[];

/**
 * Names a part of a page, with its template and its model or loader. Nothing runs until it is needed.
 *
 * ```ts
 * const balance = fragment("balance", Balance, async () => ({ cents: await loadBalance(id) }));
 * ```
 */
export function fragment<Input = object, Own extends Partial<OwnInput<Input>> & object = {}>(
  name: string,
  view: View<Input>,
  model?: Loader<Own> | (Own & NoFunction),
  options?: FragmentOptions,
): NoInfer<Fragment<Omit<OwnInput<Input>, keyof Own>>> {
  checkId(name);
  if (options) checkOptions(`The fragment "${name}"`, options);
  if (model && typeof model === "object") ignoreUnused(model);
  const { guard, ...rest } = options ?? {};
  return behind(guard, { ...rest, name, view: view as View<never>, model: model ?? {} }) as Fragment;
}

/** Any fragment, whatever it needs. */
export type AnyFragment = Fragment<never>;

/** The id of the element that it goes into. */
export function targetOf({ name, target }: AnyFragment): string {
  return target ?? name;
}

export const A_DEADLINE = "milliseconds from 1 to 2,147,483,647, or Infinity";

/** Node runs a timer that is set for longer at once. */
export function isDeadline(value: unknown): boolean {
  return value === Infinity || (typeof value === "number" && value >= 1 && value < 2 ** 31);
}

/** The fragment under one more guard, which is asked first. `anyone` counts as none, as it does on a route. */
export function behind(guard: Guard | undefined, fragment: AnyFragment): AnyFragment {
  if (!guard || guard === anyone || guard === fragment.guard) return fragment;
  return { ...fragment, guard: fragment.guard ? allOf([guard, fragment.guard]) : guard };
}

/** Each nested fragment stands under the guards of those around it. */
export function withNested(fragments: readonly AnyFragment[]): readonly AnyFragment[] {
  if (!fragments.some((each) => each.fragments)) return fragments;
  const nested = fragments.flatMap(({ guard, fragments = [] }) =>
    fragments.map((inner) => behind(guard, inner)),
  );
  return [...fragments, ...withNested(nested)];
}

/** Whether a page that already shows this fragment would show it twice. */
export function adds({ swap = "update" }: AnyFragment): boolean {
  return swap !== "update" && swap !== "replace" && swap !== "remove";
}

export function checkFragments(fragments: readonly AnyFragment[]): void {
  if (Array.isArray(fragments) && fragments.every((each) => each?.model)) return;
  throw new WaymarkError(
    "invalid-fragment",
    `Expected what fragment(name, view) gives, and several in a list, but got ${quote(fragments)}.`,
  );
}

const OPTIONS = [
  "target",
  "swap",
  "deadline",
  "with",
  "guard",
  "lazy",
  "live",
  "changes",
  "share",
  "fragments",
] as const;

function checkOptions(owner: string, options: FragmentOptions): void {
  refuseUnknownOptions(owner, options, OPTIONS);
  const { target, swap, deadline, guard, live, changes, share, fragments } = options;
  const refuse = (fault: string): never => {
    throw new WaymarkError("invalid-fragment", `${owner} has ${fault}.`);
  };
  if (target !== undefined) checkId(target);
  if (swap !== undefined) checkSwap(swap);
  if (deadline !== undefined && !isDeadline(deadline))
    refuse(`the deadline ${quote(deadline)}. Give ${A_DEADLINE}`);
  // A guard that a circular import has left undefined must not mean "everyone".
  if ("guard" in options && !ruleOf(guard))
    refuse(`the guard ${quote(guard)}. Give one from guard(), or \`anyone\``);
  if (live !== undefined && ![live].flat().every(isText))
    refuse(`live: ${quote(live)}. Give a topic such as "member:7", or a list of them`);
  if (changes !== undefined && (typeof changes !== "function" || live === undefined))
    refuse(`"changes", which must be a function and needs "live"`);
  if (share !== undefined && !isText(share)) refuse(`share: ${quote(share)}. Give a key such as "board:7"`);
  if (fragments !== undefined) checkFragments(fragments);
}

function isText(value: unknown): boolean {
  return typeof value === "string" && value !== "";
}
