import { createHmac, createSecretKey, timingSafeEqual } from "node:crypto";

interface CookieKeys {
  sign(data: string): string;
  verify(data: string, signature: string): boolean;
  /** Which of the keys made the signature, or -1. */
  index(data: string, signature: string): number;
}

/**
 * For Koa's `app.keys`. It makes the same signatures as `[secret]` would, but checks one with a single HMAC, where
 * Koa's own check takes three.
 */
export function cookieKeys(secret: string): CookieKeys {
  const key = createSecretKey(secret, "utf8");

  function sign(data: string): string {
    return createHmac("sha1", key).update(data).digest("base64url");
  }

  function verify(data: string, signature: string): boolean {
    const expected = Buffer.from(sign(data));
    const given = Buffer.from(signature);
    return given.length === expected.length && timingSafeEqual(given, expected);
  }

  return { sign, verify, index: (data, signature) => (verify(data, signature) ? 0 : -1) };
}
