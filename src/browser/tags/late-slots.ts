import { nonce } from "../head.ts";

/**
 * A slow fragment comes after its page, with an inline script that moves it into its slot. A policy that the server
 * could not see, such as a proxy's, may block that script. Then the fragments are moved once the page has arrived.
 */
export function fillBlockedSlots(): void {
  const fill = (): void => {
    for (const script of document.querySelectorAll<HTMLScriptElement>("template[data-slot] + script")) {
      const late = script.previousElementSibling as HTMLTemplateElement;
      const slot = document.getElementById(late.dataset.slot!);
      if (!slot || !nonce || script.nonce !== nonce) continue;
      slot.replaceChildren(late.content);
      slot.ariaBusy = null;
      late.remove();
      script.remove();
      (window as { htmx?: { process(element: Element): void } }).htmx?.process(slot);
    }
  };
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", fill);
  else fill();
}
