import { requestOfRender } from "../request/request.ts";

/** The nonce that `<way-head>` gives to Vite and the browser script. */
export function pageNonce($global: object): string {
  return requestOfRender($global, "<way-head>").nonce;
}
