import { createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import type { WaymarkRequest } from "../request/request.ts";

export type FlashKind = "success" | "info" | "warning" | "error";

export type FlashMessage = readonly [text: string, kind: FlashKind];

export const FLASH_COOKIE = "waymark-flash";

const LIFE = 60_000;
/** Browsers drop a cookie of more than 4,096 bytes, and base64 adds a third. */
const MOST_BYTES = 2800;

const processSecret = randomBytes(32).toString("hex");

/** The messages that an earlier answer left, if they are genuine and fresh. */
export function readFlashCookie(request: WaymarkRequest): FlashMessage[] {
  // An app under a shorter prefix may have a cookie of the same name.
  const cookies = request.ctx
    .get("Cookie")
    .matchAll(new RegExp(`(?:^|; *)${FLASH_COOKIE}=([\\w-]+)\\.([\\w-]{43})(?=;|$)`, "g"));
  for (const [, payload, given] of cookies) {
    const isGenuine = secretsOf(request).some((secret) =>
      timingSafeEqual(Buffer.from(given!), Buffer.from(sign(secret, request, payload!))),
    );
    if (!isGenuine) continue;
    const [expires, messages] = JSON.parse(Buffer.from(payload!, "base64url").toString()) as [
      number,
      FlashMessage[],
    ];
    if (Date.now() < expires) return messages;
  }
  return [];
}

/** With no messages, this removes the cookie. */
export function writeFlashCookie(request: WaymarkRequest, messages: readonly FlashMessage[]): void {
  const payload = Buffer.from(JSON.stringify([Date.now() + LIFE, fitted(messages)])).toString("base64url");
  const value = messages.length > 0 ? `${payload}.${sign(secretsOf(request)[0]!, request, payload)}` : "";
  // Max-Age, which `ctx.cookies` does not write, also holds when the user's clock is wrong.
  const life = `Max-Age=${value ? LIFE / 1000 : 0}`;
  const secure = request.ctx.secure ? "; Secure" : "";
  request.ctx.append(
    "Set-Cookie",
    `${FLASH_COOKIE}=${value}; Path=${request.prefix || "/"}; ${life}; HttpOnly; SameSite=Lax${secure}`,
  );
}

/** Drops the oldest messages, and then shortens the last. */
function fitted(messages: readonly FlashMessage[]): readonly FlashMessage[] {
  if (Buffer.byteLength(JSON.stringify(messages)) <= MOST_BYTES) return messages;
  if (messages.length > 1) return fitted(messages.slice(1));
  const [text, kind] = messages[0]!;
  return fitted([[`${text.slice(0, Math.min(MOST_BYTES, text.length * 0.9)).toWellFormed()}…`, kind]]);
}

function sign(secret: string, { prefix }: WaymarkRequest, payload: string): string {
  return createHmac("sha256", secret).update(`flash:${prefix}:${payload}`).digest("base64url");
}

function secretsOf({ site, ctx }: WaymarkRequest): readonly string[] {
  if (site.linkSettings.secrets.length > 0) return site.linkSettings.secrets;
  const keys = ctx.app.keys ?? [];
  if (!Array.isArray(keys)) return [keys.sign(FLASH_COOKIE)];
  return keys.length > 0 ? keys : [processSecret];
}
