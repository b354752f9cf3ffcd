import { type Concern, type Exchange, replaces, running } from "../exchange.ts";

/** What the user asked for last is what stays on the screen. */
export const lastClickWins: Concern = {
  name: "last-click",
  // htmx would make the request wait behind the earlier one of the same element.
  intend: (next) => overtake(next, ({ source }) => source === next.source),
  start: (next) =>
    overtake(
      next,
      (earlier) =>
        earlier.target === next.target ||
        (earlier.isPage && earlier.isRead && !earlier.isRestore && next.isClick) ||
        (next.isPage && next.isRead && (earlier.isClick || !earlier.isRead)),
    ),
  answer({ target, isClick, isOvertaken }, { isRead, isPage, header }) {
    // What was meant for an earlier page or dialog must not go into a later one that has the same id.
    if (isClick && !isPage && !target.isConnected && (isRead || header("Waymark-Dialog"))) return true;
    // A change is never cut off, and its fragments still count. But it no longer decides which page is shown.
    return isOvertaken && (isRead || (isPage && !!header("Waymark-Page")) || !!header("Waymark-Location"));
  },
};

function overtake(next: Exchange, competes: (earlier: Exchange) => boolean): void {
  if (!next.isAsked || next.isSynced || !replaces(next.swap)) return;
  for (const earlier of running) {
    if (earlier === next || earlier.isSynced || !competes(earlier)) continue;
    if (earlier.isRead) earlier.abort?.();
    // Of two changes, each answer counts.
    earlier.isOvertaken ||= earlier.isRead || (next.isRead && replaces(earlier.swap));
  }
}
