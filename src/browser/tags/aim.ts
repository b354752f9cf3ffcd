import { type Concern, isOwn, replaces, running } from "../exchange.ts";
import { findLibrary } from "../libraries/library.ts";
import { toUrl } from "../navigate.ts";
import { dialogAround } from "./dialogs.ts";

/** Well within what proxies accept. */
const LONGEST_HEADER = 3000;

/** Tells the server which fragment a link or form aims at, and keeps the address and the live stream in step. */
export const aimAtFragments: Concern = {
  // A second click on "load more" would add the same rows again.
  intend: ({ source, swap }) =>
    source.hasAttribute("data-way-target") &&
    !replaces(swap) &&
    [...running].some((each) => each.source === source),

  prepare({ source, target, url, headers, isClick, isRead }) {
    if (isClick && !isRead && isOwn(url) && !dialogAround(source)) nameTargets(headers);
    const { wayTarget: id, waySwap: swap } = (source as HTMLElement).dataset;
    if (id !== target.id) return;
    const aim = new URLSearchParams({
      id,
      ...(swap && { swap }),
      ...(dialogAround(target) && { dialog: "" }),
    });
    headers["Waymark-Target"] = `${aim}`;
  },

  answer({ source, target, swap, isRead }, { url, status, isPage }) {
    if (isPage || !isRead || status !== 200) return;
    const entry = (source as HTMLElement).dataset.wayHistory;
    if (entry) findLibrary()?.addEntry?.(url, entry === "replace");
    if (replaces(swap)) followNewQuery(target, toUrl(url));
  },
};

/** Lets the server see that its fragments have no place on this page, as when a dialog's own page was visited. */
function nameTargets(headers: Record<string, string>): void {
  const ids = [...document.querySelectorAll("[id]")]
    .map((each) => encodeURIComponent(each.getAttribute("id")!.toWellFormed()))
    .join();
  if (ids.length < LONGEST_HEADER) headers["Waymark-Ids"] = `${ids},`;
}

/** A live list that has been filtered or sorted must not be sent again as it was before. */
function followNewQuery({ id }: Element, { pathname, search }: URL): void {
  const live = document.querySelector(`way-live[data-follows~="${CSS.escape(id)}"]`);
  if (live && toUrl(live.getAttribute("src")!).pathname === pathname)
    live.setAttribute("src", `${pathname}${search}${search ? "&" : "?"}waymark-live=1`);
}
