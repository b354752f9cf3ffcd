import { randomToken } from "../base/random-token.ts";

/** Marko tells the renders of one page apart by `$global.renderId`, which must not start with a digit. */
export function newRenderId(): string {
  return `w${randomToken(6, "hex")}`;
}
