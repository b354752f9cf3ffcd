import { running } from "../exchange.ts";
import { findLibrary } from "../libraries/library.ts";
import { isRow } from "../morph.ts";
import { loadDeferred } from "./deferred.ts";
import { updateDialogs } from "./dialogs.ts";

/** Milliseconds after a swap by which htmx has taken charge of the new links. */
const SETTLING = 50;

/** Acts on the markup of Waymark's tags however it arrives: with the page, by a swap, or in a live update. */
export function watchPage(): void {
  const nearView = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        if (!isIntersecting) continue;
        nearView.unobserve(target);
        if (!target.hasAttribute("data-way-seen")) continue;
        target.removeAttribute("data-way-seen");
        if (target.matches("a")) follow(target as HTMLElement);
        else void loadDeferred(target as HTMLElement);
      }
    },
    { rootMargin: "200px" },
  );

  const update = (changes: MutationRecord[] = []): void => {
    for (const { addedNodes } of changes) for (const node of addedNodes) removeTwinRow(node as Element);
    for (const element of document.querySelectorAll("[data-way-seen]")) nearView.observe(element);
    for (const slot of document.querySelectorAll<HTMLElement>("[data-way-load]:not([data-way-seen])"))
      void loadDeferred(slot);
    for (const note of document.querySelectorAll<HTMLElement>("[data-way-empty]")) {
      const slot = document.getElementById(note.dataset.wayEmpty!);
      note.hidden = !slot || !!(slot.ariaBusy || slot.firstElementChild || slot.textContent.trim());
    }
    updateDialogs();
  };
  new MutationObserver(update).observe(document, {
    subtree: true,
    childList: true,
    attributeFilter: ["aria-busy"],
  });
  update();
}

/** Clicks a link with `whenSeen`. Until a library has taken charge of it, the click would load the next page. */
function follow(link: HTMLElement): void {
  if (document.readyState !== "complete") return addEventListener("load", () => follow(link));
  if (!findLibrary()) return;
  setTimeout(() => {
    // Under Turbo, the click would cancel a visit, which keeps the page busy until the next one is shown.
    if (document.documentElement.ariaBusy || [...running].some(({ isPage }) => isPage)) follow(link);
    else if (link.isConnected) link.click();
  }, SETTLING);
}

/** A row can be added twice: by the answer to its form, and by the live update that follows from it. */
function removeTwinRow(row: Element): void {
  if (!isRow(row)) return;
  for (const twin of document.querySelectorAll(`#${CSS.escape(row.id)}`))
    if (twin !== row && twin.parentElement === row.parentElement) twin.remove();
}
