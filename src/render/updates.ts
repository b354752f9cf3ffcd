import { after, type MaybeAsync } from "../base/maybe-async.ts";
import type { Dialect } from "../clients/dialect.ts";
import { adds, type AnyFragment, targetOf } from "./fragment.ts";
import type { Slots } from "./slots.ts";

/** Renders fragments, each addressed to its own target in a client's dialect. Fails if one does. */
export function renderAddressed(
  slots: Slots,
  dialect: Dialect,
  fragments: readonly AnyFragment[],
): MaybeAsync<string> {
  return after(slots.markupOf(fragments), (markup) =>
    markup.map((html, i) => addressed(dialect, fragments[i]!, html)).join(""),
  );
}

/** `html` is undefined if the fragment's guard has refused. */
export function addressed(dialect: Dialect, fragment: AnyFragment, html: string | undefined): string {
  const target = targetOf(fragment);
  if (html !== undefined) return dialect.address(target, fragment.swap ?? "update", html);
  return emptiesWhenRefused(fragment) ? dialect.address(target, "update", "") : "";
}

/** The page may still show the fragment from before. But a target that it only adds to is not its own to empty. */
export function emptiesWhenRefused(fragment: AnyFragment): boolean {
  return !adds(fragment) && fragment.swap !== "remove";
}
