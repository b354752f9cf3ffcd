import { type Concern, running } from "../exchange.ts";
import { withoutHash } from "../navigate.ts";

const STORED = "waymark-places";

/** The address of a POST stays out of the history, and Back returns to the place that was left. */
export function keepHistory(): Concern {
  const places: Record<string, number> = {};
  const entry = (): string => window.navigation?.currentEntry?.key ?? location.href;
  let shown = withoutHash(location);
  let wanted: number | undefined;
  const returnToPlace = (): void => scrollTo({ top: wanted, behavior: "instant" });

  // A reload leaves the earlier entries with the library, so the places have to outlast it.
  try {
    Object.assign(places, JSON.parse(sessionStorage.getItem(STORED) ?? "{}"));
    addEventListener("pagehide", () => sessionStorage.setItem(STORED, JSON.stringify(places)));
  } catch {
    // The user has blocked storage.
  }
  addEventListener("scroll", () => (places[entry()] = scrollY));
  // The browser is about to scroll the page that is being left, which may be too short.
  addEventListener("popstate", () => (wanted = places[entry()]), true);
  // Back from a jump within the page needs no request, which would also empty the page's fields.
  addEventListener("hashchange", () => {
    for (const { isRestore, abort } of running) {
      if (!isRestore || shown !== withoutHash(location)) continue;
      abort?.();
      wanted ??= 0;
      returnToPlace();
    }
  });

  return {
    name: "history",
    answer(_, answer) {
      const { status, isRead, isPage, header } = answer;
      if (header("HX-Push-Url") || header("HX-Replace-Url")) return false;
      // Back from a form's next step leads to the form, as it does in a plain browser.
      if (!isRead) answer.address = isPage && status < 300 && location.href;
      return isPage && (status === 204 || status === 205);
    },
    arrive({ isRestore, isPage }) {
      shown = withoutHash(location);
      const anchor = document.getElementById(decodeURIComponent(location.hash.slice(1)));
      if (isRestore && wanted !== undefined) returnToPlace();
      else if (anchor) anchor.scrollIntoView();
      // htmx scrolls only for a page that it has asked for.
      else if (!isPage) scrollTo(0, 0);
    },
  };
}
