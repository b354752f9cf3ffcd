import { createHmac, timingSafeEqual } from "node:crypto";
import { quote } from "../base/error-wording.ts";
import { LinkError } from "../base/errors.ts";

/** Adds `expires` and `signature` to a query. The prefix is not signed, so a link survives a move. */
export function signSearch(
  secrets: readonly string[],
  path: string,
  search: string,
  seconds: number,
): string {
  const query = new URLSearchParams(search);
  if (!(seconds > 0 && Number.isFinite(seconds))) {
    throw new LinkError(
      "invalid-value",
      `signedFor is ${quote(seconds)}. Give the link's life in seconds, above 0.`,
    );
  }
  if (query.has("expires") || query.has("signature")) {
    throw new LinkError(
      "invalid-value",
      `A signed link's query cannot have the keys "expires" and "signature".`,
    );
  }
  query.append("expires", `${Math.ceil(Date.now() / 1000 + seconds)}`);
  query.append("signature", signature(required(secrets)[0]!, path, query));
  return `?${query}`;
}

/** Whether one of the secrets signed exactly this path and query, and the link has not expired. */
export function isSigned(secrets: readonly string[], path: string, search: string): boolean {
  const query = new URLSearchParams(search);
  const given = Buffer.from(query.getAll("signature").join());
  query.delete("signature");
  const genuine = required(secrets).some((secret) => {
    const expected = Buffer.from(signature(secret, path, query));
    return given.length === expected.length && timingSafeEqual(given, expected);
  });
  return genuine && Date.now() < Number(query.get("expires")) * 1000;
}

function signature(secret: string, path: string, query: URLSearchParams): string {
  return createHmac("sha256", secret).update(`link:${path}?${query}`).digest("base64url");
}

function required(secrets: readonly string[]): readonly string[] {
  if (secrets.length > 0) return secrets;
  throw new LinkError("missing-secret", `Signed links need the option "secret".`);
}
