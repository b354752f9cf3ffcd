import { quote } from "../base/error-wording.ts";
import { LinkError } from "../base/errors.ts";
import { describe, type Route } from "../routes/route.ts";

const IS_PLAIN = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w-]/.test(String.fromCharCode(code))),
);

/** A parameter's value as it stands in a path. */
export function encodeParam(route: Route, name: string, value: unknown): string {
  if (Number.isSafeInteger(value)) return `${value}`;
  if (typeof value === "string" && needsNoEncoding(value)) return value;
  if (value == null) throw missingParam(route, name);
  const text = toText(value);
  if (!text) throw invalid(route, name, value, "Use a finite number, a bigint, or text that is not empty.");
  if (text === "." || text === "..") throw dotSegment(route, text);
  return encodeURIComponent(text);
}

/** A wildcard's value as it stands in a path. It is a path, or a list of segments. */
export function encodeWildcard(route: Route, name: string, value: unknown): string {
  const closingSlash = typeof value === "string" && value.length > 1 && value.endsWith("/") ? "/" : "";
  const path = closingSlash ? (value as string).slice(0, -1) : value;
  const segments: unknown[] = typeof path === "string" ? path.split("/") : [path].flat();
  if (segments.length === 0 || segments.some((segment) => segment === "" || segment == null)) {
    throw invalid(route, name, value, "A wildcard needs one or more segments, and none may be empty.");
  }
  if (segments.some((segment) => typeof segment === "string" && segment.includes("/"))) {
    throw new LinkError(
      "misread-value",
      `${cannotLink(route)}: a segment of ${quote(value)} holds a slash, so "${name}" would be read back as more segments.`,
    );
  }
  return segments.map((segment) => encodeParam(route, name, segment)).join("/") + closingSlash;
}

/** The text of a value that a URL can carry, else undefined. */
export function toText(value: unknown): string | undefined {
  if (typeof value === "string") return value.isWellFormed() ? value : undefined;
  return typeof value === "bigint" || Number.isFinite(value) ? `${value}` : undefined;
}

export function cannotLink(route: Route): string {
  return `Cannot link to ${describe(route)}`;
}

export function missingParam(route: Route, name: string): LinkError {
  return new LinkError("missing-param", `${cannotLink(route)}: the parameter "${name}" is missing.`);
}

export function dotSegment(route: Route, text: string): LinkError {
  return new LinkError(
    "dot-segment",
    `${cannotLink(route)} with ${quote(text)}: browsers remove the segments "." and ".." from a path.`,
  );
}

function invalid(route: Route, name: string, value: unknown, advice: string): LinkError {
  return new LinkError("invalid-value", `${cannotLink(route)}: "${name}" is ${quote(value)}. ${advice}`);
}

/** For values as short as most are, a loop is done before a regular expression has started. */
function needsNoEncoding(text: string): boolean {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 127 || IS_PLAIN[code] === 0) return false;
  }
  return text !== "";
}
