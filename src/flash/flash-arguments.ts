import type { FlashKind, FlashMessage } from "./flash-cookie.ts";

const KINDS: ReadonlySet<string> = new Set<FlashKind>(["success", "info", "warning", "error"]);

/**
 * Waymark's order is `ctx.flash(text, kind)`, and Passport calls `ctx.flash(kind, text)`. Its kind may also be a name
 * of the app's, such as "signInError", which shows by standing before a sentence.
 */
export function toFlashMessage(first: string, second?: string): FlashMessage {
  if (typeof second !== "string" || KINDS.has(second)) return [first, (second ?? "success") as FlashKind];
  const isKindFirst = KINDS.has(first) || (/^[a-z][\w-]*$/.test(first) && /^[^a-z].*[^\w-]/s.test(second));
  return (isKindFirst ? [second, first] : [first, second]) as [string, FlashKind];
}
