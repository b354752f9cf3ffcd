import { isRedraw, submitterOf } from "../navigate.ts";
import { prepareDialog } from "./dialogs.ts";

/** What a link or form needs before any library sees its click or submit. */
export function watchSenders(): void {
  for (const type of ["click", "submit"]) document.addEventListener(type, beforeSending, true);
}

function beforeSending(event: Event): void {
  const element = event.target as HTMLElement;
  const sender = event.type === "click" ? element.closest?.<HTMLElement>("a[href]") : element;
  const button = submitterOf(event);
  if (!sender || button?.formMethod === "dialog") return;
  const question = isRedraw(button) ? "" : (button?.dataset.wayConfirm ?? sender.dataset.wayConfirm);
  if ((question && !confirm(question)) || prepareDialog(sender, event)) {
    event.preventDefault();
    event.stopPropagation();
  }
  // Where the page lacks the slot, htmx would do nothing at all. The browser loads the whole page instead.
  const id = sender.dataset.wayTarget;
  if (id && !document.getElementById(id)) event.stopPropagation();
}
