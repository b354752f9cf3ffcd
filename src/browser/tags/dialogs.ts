import { type Concern, running } from "../exchange.ts";
import { findLibrary } from "../libraries/library.ts";
import { hasModifierKey } from "../navigate.ts";

interface Opened {
  readonly opener: HTMLElement;
  /** Whether it has been shown. It waits unseen for its content. */
  isShown?: boolean;
}

const dialogs = new Map<HTMLDialogElement, Opened>();

/** The link that should have the focus back, until the user does something else. */
let returnTo: HTMLElement | undefined;

export function dialogAround(element: Element): HTMLDialogElement | null {
  return element.closest("dialog.way-dialog");
}

/** Makes the dialog that a link is about to fill, or closes one. Gives true if the link has done all that it should. */
export function prepareDialog(link: HTMLElement, event: Event): boolean {
  returnTo = undefined;
  const around = dialogAround(link);
  if (around && link.hasAttribute("data-way-cancel")) {
    around.close();
    return true;
  }
  if (!link.hasAttribute("data-way-dialog") || !findLibrary() || hasModifierKey(event as MouseEvent))
    return false;

  const id = link.dataset.wayTarget!;
  if (around?.firstElementChild!.id === id) return false;
  for (const dialog of dialogs.keys()) if (!dialog.open) remove(dialog);
  const dialog = Object.assign(document.createElement("dialog"), { className: "way-dialog" });
  dialog.append(Object.assign(document.createElement("div"), { id }));
  dialog.addEventListener("close", () => {
    returnTo = link;
    updateDialogs();
  });
  dialogs.set(dialog, { opener: link });
  // First in the page, so that it is found before a slot of the page that has the same id.
  document.body.prepend(dialog);
  return false;
}

/** Shows each dialog whose content has come, and clears away those that are done. */
export function updateDialogs(): void {
  for (const [dialog, state] of dialogs) {
    // htmx stops reading an answer whose sender has left the page.
    const isSending = [...running].some(({ source }) => dialog.contains(source));
    if (!dialog.isConnected || (state.isShown && !dialog.open && !isSending)) remove(dialog);
    else if (!state.isShown && dialog.firstElementChild!.hasChildNodes()) {
      state.isShown = true;
      dialog.ariaLabel = (dialog.querySelector("h1,h2,h3") ?? state.opener).textContent;
      dialog.showModal();
    }
  }
  if (!returnTo || document.activeElement !== document.body) return;
  // The answer may have replaced the row that the link stood in.
  const twin = `[data-way-dialog][href="${CSS.escape(returnTo.getAttribute("href")!)}"]`;
  (returnTo.isConnected ? returnTo : document.querySelector<HTMLElement>(twin))?.focus();
}

/** A change that has succeeded closes its dialog, unless the answer has new content for it. */
export const closeDialogs: Concern = {
  answer({ source, isRead }, { status, header }) {
    if (!isRead && status < 300 && !header("Waymark-Dialog")) dialogAround(source)?.close();
  },
  fail({ target }) {
    const dialog = dialogAround(target);
    if (dialog && !dialog.open) remove(dialog);
  },
  arrive() {
    returnTo = undefined;
  },
  end: updateDialogs,
};

function remove(dialog: HTMLDialogElement): void {
  dialogs.delete(dialog);
  dialog.remove();
}
