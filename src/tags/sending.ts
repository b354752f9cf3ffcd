import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { HTMX_SWAPS, idSelector } from "../clients/htmx.ts";
import { checkId, checkSwap, type Swap } from "../clients/swap.ts";

/** What links, buttons and forms can say about their request, whichever library the page has. */
export interface SendingAttributes {
  /** The id of the fragment that the answer goes into. Without JavaScript the answer is a whole page. */
  fragment?: string | undefined;
  /** With `fragment`: how the answer goes in. By default as the fragment says, or else "update". */
  swap?: Swap | undefined;
  /** With `fragment`: puts the address into the address bar and the history. Only for GET. */
  history?: boolean | undefined;
  /** A question that the user has to agree to first. It needs JavaScript. */
  confirm?: string | undefined;
  /** `false` leaves the request to the browser, as a full load. */
  boost?: boolean | undefined;
}

export interface Sender {
  readonly tag: string;
  readonly url: string;
  readonly isGet: boolean;
  /** Whether each history entry takes the place of the last, as while the user types. */
  readonly replacesHistory?: boolean;
}

/** The attributes that say this to htmx, to Turbo and to the browser script. */
export function sendingAttributes(sender: Sender, attributes: SendingAttributes): object {
  const { fragment, swap, history, confirm, boost } = attributes;
  const { tag, url, isGet } = sender;
  const refuse = (fault: string): never => {
    throw new WaymarkError("invalid-attribute", `<${tag}> to ${quote(url)} has ${fault}.`);
  };
  if (history && !isGet) refuse(`"history", but only the address of a GET can be visited again`);
  if (fragment && boost === false)
    refuse(`both a fragment and boost=false, which asks for a full load. Keep one`);
  const always = { "data-way-confirm": confirm };
  if (boost === false) return { ...always, "hx-boost": "false", "data-turbo": "false" };
  if (!fragment) return always;

  const entry = history && (sender.replacesHistory ? "replace" : "push");
  return {
    ...always,
    [isGet ? "hx-get" : "hx-post"]: url,
    "hx-target": idSelector(checkId(fragment)),
    "hx-swap": HTMX_SWAPS[checkSwap(swap ?? "update")],
    // Under htmx 2 the links inside would otherwise add entries too, and fill this fragment instead of the page.
    ...(entry && { [`hx-${entry}-url`]: "true", "hx-disinherit": `hx-target hx-${entry}-url` }),
    "data-way-target": fragment,
    "data-way-swap": swap,
    "data-way-history": entry,
  };
}
