import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";

/**
 * Gives a test for whether a URL has one of these origins. A `*` stands for a part of one label of the host.
 * As the whole first label it stands for any subdomain, however deep.
 *
 * ```ts
 * matchOrigins(["https://*.example.org", "capacitor://localhost"])(new URL("https://app.example.org/")); // true
 * ```
 * @throws WaymarkError for what is no origin, and for a wildcard that anyone's domain could match.
 */
export function matchOrigins(origins: readonly string[]): (url: URL) => boolean {
  const patterns = origins.map(toPattern);
  return (url) => patterns.some((pattern) => pattern.test(originOf(url)));
}

function toPattern(text: string): RegExp {
  const url = URL.parse(text);
  if (!url?.host || url.href.replace(/\/$/, "").toLowerCase() !== originOf(url))
    throw refusal(text, `Use a scheme and a host without a path, such as "https://example.org".`);
  const labels = url.hostname.replace(/\.$/, "").split(".");
  const domain = labels.slice(labels.at(-1) === "localhost" ? -1 : -2);
  if (domain.some((label) => label.includes("*")))
    throw refusal(text, `A wildcard needs a domain of your own behind it, such as "https://*.example.org".`);
  const source = originOf(url)
    .replace(/[^\w*:/-]/g, "\\$&")
    .replace(/(?<=\/\/)\*\\\./, "(?:[\\w-]+\\.)+")
    .replace(/\*+/g, "[\\w-]+");
  return new RegExp(`^${source}$`);
}

/** `url.origin` is "null" for the scheme of an app's web view or of a browser extension. */
function originOf({ protocol, host }: URL): string {
  return `${protocol}//${host}`.toLowerCase();
}

function refusal(text: string, advice: string): WaymarkError {
  return new WaymarkError("invalid-option", `The option "trustedOrigins" has ${quote(text)}. ${advice}`);
}
