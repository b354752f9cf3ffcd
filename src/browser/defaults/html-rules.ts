import { type Concern, type Exchange, isOwn } from "../exchange.ts";
import { formAttribute, hasModifierKey, replay, submitterOf, toUrl, withoutHash } from "../navigate.ts";

/** Leaves to the browser each link and form that asks for more than a library can do. */
export const htmlRules: Concern = {
  name: "html-rules",
  prepare(exchange) {
    const { source, event, fields } = exchange;
    if (event?.type === "submit" && event.target === source && isFormForBrowser(exchange)) {
      replay("submit", () => (source as HTMLFormElement).requestSubmit(submitterOf(event)));
      return true;
    }
    if (event?.type === "click" && source.matches("a[href]") && isLinkForBrowser(exchange)) {
      replay("click", () => source.dispatchEvent(new MouseEvent("click", event)));
      return true;
    }
    if (fields) normalizeLineBreaks(fields);
    return false;
  },
};

function isFormForBrowser({ source, event, url, isRead }: Exchange): boolean {
  const attribute = (name: string): string => formAttribute(source, event, name).toLowerCase();
  const button = submitterOf(event);
  const enctype = attribute("enctype");
  return (
    opensElsewhere(attribute("target")) ||
    attribute("method") === "dialog" ||
    (!isOwn(url) && !isOwn(toUrl(attribute("action")))) ||
    !!button?.matches("[type=image]") ||
    (!isRead &&
      (enctype === "text/plain" || (!!button?.formEnctype && enctype !== source.getAttribute("enctype")))) ||
    // htmx 4 cannot turn a request with a body into one without, nor the reverse.
    (!!button?.formMethod && isRead !== (attribute("method") === "get"))
  );
}

function isLinkForBrowser({ source, event, url, isPage }: Exchange): boolean {
  const link = source as HTMLAnchorElement;
  // Otherwise its href only makes it a link, as in <a href="#" hx-get="…">.
  const leadsThere = withoutHash(link.href) === withoutHash(url);
  const isJump = link.href.includes("#") && withoutHash(link.href) === withoutHash(location);
  return (
    leadsThere &&
    (hasModifierKey(event as MouseEvent) ||
      opensElsewhere(link.target) ||
      link.matches("[download],[ping],[referrerpolicy],[rel~=noreferrer]") ||
      (isPage && !isOwn(url)) ||
      (isJump && (isPage || link.hash !== "")))
  );
}

function opensElsewhere(target: string): boolean {
  return !/^(_self)?$/.test(target || (document.querySelector("base")?.target ?? ""));
}

/** A browser sends each line break as CR LF. */
function normalizeLineBreaks(fields: FormData | URLSearchParams): void {
  const entries = [...fields];
  for (const [name] of entries) fields.delete(name);
  for (const [name, value] of entries)
    fields.append(name, (typeof value === "string" ? value.replace(/\r?\n/g, "\r\n") : value) as string);
}
