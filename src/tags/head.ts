import { quote, suggest } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { startTag } from "../base/markup.ts";
import { buildId } from "../marko/build-id.ts";
import { requestOfRender } from "../request/request.ts";

/** What the browser script sees to, by the names that switch each off. */
export const DEFAULTS = [
  "send-once",
  "html-rules",
  "redirects",
  "files",
  "last-click",
  "history",
  "failures",
  "deploys",
  "keep-edits",
  "announce",
  "slow-parts",
] as const;

export interface HeadAttributes {
  /** The browser script's defaults that the app handles itself. `data-way-off` does the same for one element. */
  off?: readonly (typeof DEFAULTS)[number][];
}

const FAILURE = "That did not work. Check your connection, and try again.";

/**
 * The markup of `<way-head>`. Vite and the browser script read the first element. `hx-history` and the second turn
 * off the snapshots of htmx 2 and Turbo, whose scripts cannot run a second time: Back fetches the page again.
 */
export function headMarkup($global: object, { off }: HeadAttributes): string {
  const request = requestOfRender($global, "<way-head>");
  const values = startTag("meta", {
    property: "csp-nonce",
    content: "",
    nonce: request.nonce,
    "hx-history": "false",
    "data-build": buildId(),
    "data-failure": request.t("waymark.request.failed", {}, FAILURE),
    "data-way-off": off && [off].flat().map(checkDefault).join(" "),
  });
  return `${values}<meta name="turbo-cache-control" content="no-cache">`;
}

function checkDefault(name: (typeof DEFAULTS)[number]): string {
  if (DEFAULTS.includes(name)) return name;
  throw new WaymarkError(
    "invalid-attribute",
    `<way-head> has no default named ${quote(name)} to switch off. ${suggest(`${name}`, DEFAULTS)}`,
  );
}
