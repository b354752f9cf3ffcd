import { hash } from "node:crypto";

/** Turns text from a request into a key that is safe to store: short, free of NUL, and not usable as a session id if it leaks. */
export function digest(text: string): string {
  return hash("sha256", text, "base64url");
}
