import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { ignoreUnused } from "../base/ignore-unused.ts";
import type { OwnInput, View } from "./view-types.ts";
import { checkId, checkSwap, type Swap } from "../clients/swap.ts";

export interface FragmentOptions {
  /** The id of the element that it goes into. By default its name. */
  target?: string;
  /** By default "update". */
  swap?: Swap;
  /** Milliseconds that its loader may take. By default the app's `fragmentDeadline`. */
  deadline?: number;
  /** The page's other fragments that go along when a request targets this one, such as the paging of a list. */
  with?: readonly string[];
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
}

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
  return { ...options, name, view: view as View<never>, model: model ?? {} };
}

/** Any fragment, whatever it needs. */
export type AnyFragment = Fragment<never>;

export function targetOf({ name, target }: AnyFragment): string {
  return target ?? name;
}

export const A_DEADLINE = "milliseconds from 1 to 2,147,483,647, or Infinity";

/** Node runs a timer that is set for longer at once. */
export function isDeadline(value: unknown): boolean {
  return value === Infinity || (typeof value === "number" && value >= 1 && value < 2 ** 31);
}

function checkOptions(owner: string, options: FragmentOptions): void {
  refuseUnknownOptions(owner, options, ["target", "swap", "deadline", "with"]);
  const { target, swap, deadline } = options;
  if (target !== undefined) checkId(target);
  if (swap !== undefined) checkSwap(swap);
  if (deadline === undefined || isDeadline(deadline)) return;
  throw new WaymarkError(
    "invalid-fragment",
    `${owner} has the deadline ${quote(deadline)}. Give ${A_DEADLINE}.`,
  );
}
