import { type Concern, type Exchange, run } from "../exchange.ts";
import { HEAD, values } from "../head.ts";

/** Without weight, so that any rule of the app's wins. */
const STYLE = ":where(.way-failure){inset:auto 1em 1em;padding:1em}";

/** When no answer comes, or only a proxy's error page, the page stays as it is and a note says so. */
export function noteFailures(): Concern {
  const note = Object.assign(document.createElement("div"), {
    className: "way-failure",
    role: "alert",
    popover: "auto",
  });
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLE);
  document.adoptedStyleSheets.push(sheet);
  let message = values.failure!;
  let failed: Exchange | undefined;

  return {
    name: "failures",
    start({ isAsked }) {
      if (isAsked) note.remove();
    },
    answer(exchange, { status, header }) {
      // Every answer that has passed through Waymark names its build.
      if ((status >= 500 || [408, 413, 429].includes(status)) && !header("Waymark-Build")) {
        run("fail", exchange);
        return true;
      }
      if (!failed?.isAsked) note.remove();
      return false;
    },
    fail(exchange) {
      const { source, isAsked, answer } = exchange;
      // Polling fails again and again.
      if (note.isConnected && !isAsked) return true;
      failed = exchange;
      const detail = { message, status: answer?.status };
      const event = new CustomEvent("waymark:failure", { detail, bubbles: true, cancelable: true });
      if (!(source.isConnected ? source : document).dispatchEvent(event)) return true;
      note.textContent = message;
      // All outside a modal dialog is hidden from screen readers.
      (document.querySelector(":modal") ?? document.body).append(note);
      note.showPopover?.();
      return true;
    },
    arrive(_, page) {
      message = page.querySelector<HTMLElement>(HEAD)?.dataset.failure ?? message;
    },
  };
}
