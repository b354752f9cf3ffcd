import type { Concern } from "../exchange.ts";

/** A new page gets its language, and the focus, so that a screen reader reads its heading. */
export const announcePages: Concern = {
  name: "announce",
  arrive({ isAsked }, page) {
    const { lang, dir } = page.documentElement;
    Object.assign(document.documentElement, { lang, dir });
    if (!isAsked || document.activeElement?.matches("[autofocus],:read-write,select")) return;
    const start =
      document.getElementById(location.hash.slice(1)) ??
      document.querySelector<HTMLElement>("main h1") ??
      document.querySelector<HTMLElement>("h1,main") ??
      document.body;
    if (start.tabIndex < 0) {
      start.tabIndex = -1;
      // It is no control, so a ring around it would only mislead.
      start.style.outline = "none";
    }
    start.focus({ preventScroll: true });
  },
};
