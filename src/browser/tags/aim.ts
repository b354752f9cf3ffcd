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
    if (id === target.id) aimAt(target, headers, swap ? { swap } : {});
  },

  answer({ source, target, swap, isRead }, { url, status, isPage }) {
    if (isPage || !isRead || status !== 200) return;
    const entry = (source as HTMLElement).dataset.wayHistory;
    if (entry) findLibrary()?.addEntry?.(url, entry === "replace");
    if (replaces(swap)) followAddress(target, toUrl(url), entry);
  },
};

/** Names the element that the answer is for, and says whether it stands in a dialog. */
export function aimAt(target: Element, headers: Record<string, string>, more: Record<string, string>): void {
  const aim = new URLSearchParams({ id: target.id, ...more, ...(dialogAround(target) && { dialog: "" }) });
  headers["Waymark-Target"] = `${aim}`;
}

/** Lets the server see that its fragments have no place on this page, as when a dialog's own page was visited. */
function nameTargets(headers: Record<string, string>): void {
  const ids = [...document.querySelectorAll("[id]")]
    .map((each) => encodeURIComponent(each.getAttribute("id")!.toWellFormed()))
    .join();
  if (ids.length < LONGEST_HEADER) headers["Waymark-Ids"] = `${ids},`;
}

/** A live part that has been filtered, or shows another record, must not be sent again as it was before. */
function followAddress(target: Element, { pathname, search }: URL, entry: string | undefined): void {
  const live = document.querySelector<HTMLElement>("way-live[data-follows]");
  const isLive = live?.dataset.follows!.split(" ").some((id) => target.contains(document.getElementById(id)));
  if (isLive && (entry || toUrl(live!.getAttribute("src")!).pathname === pathname))
    live!.setAttribute("src", `${pathname}${search}${search ? "&" : "?"}waymark-live=1`);
}
