import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";

export interface LinksOptions {
  /** The path that the app lives under, such as "/portal". */
  base?: string;
  /** Where absolute links point, such as "https://example.org". The Host header is never used. */
  origin?: string;
  /** Signs links. Of several, the first signs and all are accepted, so that a secret can be replaced. */
  secret?: string | readonly string[];
}

export interface LinkSettings {
  readonly base: string;
  readonly origin: string | undefined;
  readonly secrets: readonly string[];
}

export function readLinkSettings({ base = "", origin, secret = [] }: LinksOptions): LinkSettings {
  const prefix = toPrefix(base);
  if (prefix === undefined) {
    throw new WaymarkError(
      "invalid-option",
      `The option "base" is ${quote(base)}. Use a path such as "/portal".`,
    );
  }
  const secrets = [secret].flat();
  if (secrets.some((each) => typeof each !== "string" || each.length < 16)) {
    throw new WaymarkError("invalid-option", `The option "secret" needs text of 16 characters or more.`);
  }
  return { base: prefix, origin: origin === undefined ? undefined : toOrigin(origin), secrets };
}

/** A plain path without its closing slash. Undefined for anything that could lead elsewhere. */
export function toPrefix(path: string): string | undefined {
  const isPlain = typeof path === "string" && /^(\/([\w\-.~@]|%[\da-f]{2})+)*\/?$/i.test(path);
  return isPlain && !/\/(\.|%2e){1,2}(\/|$)|%2f|%5c/i.test(path) ? path.replace(/\/$/, "") : undefined;
}

function toOrigin(text: string): string {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin;
  throw new WaymarkError(
    "invalid-option",
    `The option "origin" has ${quote(text)}. Use a scheme and a host without a path, such as "https://example.org".`,
  );
}
