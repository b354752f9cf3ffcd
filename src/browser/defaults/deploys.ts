import { editedIn } from "../edits.ts";
import type { Concern } from "../exchange.ts";
import { isOn, pageHeaders, values } from "../head.ts";
import { load } from "../navigate.ts";

/**
 * A page of another build than the server's makes its next navigation a full load. Only what the user asks for does
 * that, so two builds side by side cause no loop. Any other answer is swapped in, and its interactive tags stay
 * asleep: see src/marko/late-scripts.ts.
 */
export function followDeploys(): Concern {
  const { build } = values;
  if (build && isOn("deploys")) {
    pageHeaders["Waymark-Build"] = build;
    Object.assign(window, { waymarkBuild: build });
  }
  return {
    name: "deploys",
    answer({ source, isAsked, isClick, isRestore }, { url, isRead, isPage, header }) {
      if (!isRead || !isAsked || !build || [build, ""].includes(header("Waymark-Build"))) return false;
      // A fragment's address can be loaded if it is that of a page. The form that was sent has lost nothing by it.
      const losesText = editedIn(document.body).some(
        (field) => !isClick || !source.matches("form") || !source.contains(field),
      );
      const isLeaving =
        isPage && (isClick || isRestore || (url !== location.href && source === document.body));
      if (!isLeaving && (losesText || !(isPage || (isClick && header("Waymark-Page"))))) return false;
      load(url);
      return true;
    },
  };
}
