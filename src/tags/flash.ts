import { showFlash } from "../flash/flash.ts";
import { requestOfRender } from "../request/request.ts";

/** The content of `<way-flash>`. */
export function flashMessages($global: object): string {
  return showFlash(requestOfRender($global, "<way-flash>"));
}
