import { listen } from "./listen.ts";

/** Adds headers to Turbo's requests, and lets a frame that was answered with another page go to that page. */
export function adaptTurbo(headers: Record<string, string>, nonce: string | undefined): void {
  listen<{ fetchOptions: { headers: Record<string, string> } }>(
    "turbo:before-fetch-request",
    ({ fetchOptions }) => {
      Object.assign(fetchOptions.headers, headers);
    },
  );

  // That page is the sign-in page or an error page. Turbo would only write "Content missing" into the frame.
  listen<{ response: Response; visit(response: Response): void }>(
    "turbo:frame-missing",
    ({ response, visit }, event) => {
      if (event.defaultPrevented || (response.ok && !response.redirected)) return;
      event.preventDefault();
      visit(response);
    },
  );

  listen<{ newFrame: Element }>("turbo:before-frame-render", ({ newFrame }) =>
    runLater(newFrame, nonce, "turbo:frame-render"),
  );
  listen<{ newBody: Element }>("turbo:before-render", ({ newBody }) =>
    runLater(newBody, nonce, "turbo:render"),
  );
}

/**
 * Turbo starts the scripts of a frame or an error page by copying them after the browser has hidden their
 * nonce, so the policy blocks them. This starts those that came with the page's nonce, and no others.
 */
function runLater(content: Element, nonce: string | undefined, rendered: string): void {
  for (const inert of content.querySelectorAll<HTMLScriptElement>(
    "script[type=module]:not([src], [data-turbo-eval])",
  )) {
    if (!nonce || inert.nonce !== nonce) continue;
    inert.dataset.turboEval = "false";
    const start = (): void => {
      if (!inert.isConnected) return;
      document.removeEventListener(rendered, start);
      inert.replaceWith(
        Object.assign(document.createElement("script"), { type: "module", nonce, text: inert.text }),
      );
    };
    document.addEventListener(rendered, start);
  }
}
