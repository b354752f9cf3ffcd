import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";

/** The error for a redirect that can no longer reach the client. */
export function lateRedirect(url: string): WaymarkError {
  return new WaymarkError(
    "too-late",
    `The redirect to ${quote(url)} came after the start of the answer had been sent. ` +
      `Decide it in a guard, or in the handler before ctx.view().`,
  );
}
