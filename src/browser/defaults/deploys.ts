import { editedIn } from "../edits.ts";
import { type Answer, type Concern, type Exchange, isSentOnEdit, replaces } from "../exchange.ts";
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
    answer(exchange, answer) {
      const isOfOtherBuild = build && ![build, ""].includes(answer.header("Waymark-Build"));
      if (!isOfOtherBuild || !mayLoad(exchange, answer)) return false;
      load(answer.url);
      return true;
    },
  };
}

function mayLoad(exchange: Exchange, { isRead, isPage, header }: Answer): boolean {
  const { source, swap, isAsked, isClick } = exchange;
  if (!isRead || !isAsked || isSentOnEdit(exchange)) return false;
  // The user is leaving the page anyway. The body stands for Back, or a visit.
  if (isPage && (isClick || source === document.body)) return true;
  // A fragment's address can be loaded if it is that of a page, which shows the form that was sent as it is.
  const hasPage = isPage || (isClick && replaces(swap) && header("Waymark-Page") !== "");
  return (
    hasPage &&
    editedIn(document.body).every((field) => isClick && (field as HTMLInputElement).form === source)
  );
}
