import { type Concern, isOwn } from "../exchange.ts";
import { findLibrary } from "../libraries/library.ts";
import { load, replay, submitterOf, toUrl } from "../navigate.ts";

/**
 * Takes the user where a redirect would take a plain browser. A script can neither follow one to another origin nor
 * see its hash, so the server names those in a header. See src/answers/redirect.ts.
 */
export const followRedirects: Concern = {
  name: "redirects",
  prepare({ source, url, headers, isAsked, isClick, isRead, isPage }) {
    if (!isAsked || !isOwn(url)) return;
    headers["Waymark-Redirects"] = "true";
    // The request that follows a redirect has the same headers, so the server can tell that it is another.
    if (isClick && !isPage && (!isRead || source.matches("a[href],form")))
      headers["Waymark-Sent"] = `${isRead ? "read" : "change"} ${url.pathname}`;
  },
  answer({ source, event, url: asked }, answer) {
    const location = answer.header("Waymark-Location");
    if (!location) {
      // Turbo would take the frame out of the page that the redirect has led to.
      answer.isPage ||= answer.header("Waymark-Page") === "redirected";
      return false;
    }
    const library = findLibrary();
    const url = toUrl(location, answer.url);
    url.hash ||= asked.hash;
    if (answer.header("Waymark-Repeat") && source.matches("form"))
      sendAgain(source as HTMLFormElement, event, url);
    else if (library && isOwn(url)) library.visit(url.href);
    else load(url.href);
    return true;
  },
  // A redirect to another origin that Waymark has not seen, such as a proxy's, looks like a network failure.
  fail({ url, isRead, isPage, isAsked, answer }) {
    if (answer || !isRead || !isPage || !isAsked) return;
    fetch(url, { method: "HEAD", redirect: "manual" }).then(
      ({ type }) => type === "opaqueredirect" && load(url.href),
      () => {},
    );
  },
};

/** After a 307 or 308 a browser posts the same fields to the new address. */
function sendAgain(form: HTMLFormElement, event: Event | undefined, url: URL): void {
  const button = (submitterOf(event)?.cloneNode() ?? document.createElement("button")) as HTMLButtonElement;
  replay("submit", () => {
    form.append(Object.assign(button, { formAction: url.href, formMethod: "post", disabled: false }));
    form.requestSubmit(button);
    button.remove();
  });
}
