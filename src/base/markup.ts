import { quote } from "./error-wording.ts";
import { WaymarkError } from "./errors.ts";

const SPECIAL = /[&<>"]/;

export function escapeHtml(text: string): string {
  return SPECIAL.test(text) ? withEntities(text) : text;
}

/**
 * An element's opening tag. Attributes follow Marko's rules: `false`, `null` and `undefined` leave one out,
 * and `class` and `style` take lists and objects. Of two with one name, the one in `spare` wins.
 *
 * The tags write their elements with this, because Marko treats `<a ...rest>` as interactive, and would send
 * a script and a bundle with every fragment that holds one.
 */
export function startTag(element: string, own: object, spare?: object): string {
  const attributes = (spare ? { ...own, ...spare } : own) as Record<string, unknown>;
  let html = `<${element}`;
  for (const name in attributes) {
    const value = attributes[name];
    if (value == null || value === false) continue;
    checkAttribute(element, name, value);
    if (value === true) html += ` ${name}`;
    else html += ` ${name}="${escapeHtml(toText(name, value))}"`;
  }
  return `${html}>`;
}

/** A loop, where `replace` would call a function for each match. */
function withEntities(text: string): string {
  let html = "";
  let copied = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const entity =
      code === 38 ? "&amp;" : code === 60 ? "&lt;" : code === 62 ? "&gt;" : code === 34 && "&quot;";
    if (!entity) continue;
    html += text.slice(copied, i) + entity;
    copied = i + 1;
  }
  return html + text.slice(copied);
}

function toText(name: string, value: unknown): string {
  if (typeof value !== "object" || (name !== "class" && name !== "style")) return `${value}`;
  const separator = name === "class" ? " " : ";";
  const parts = Array.isArray(value)
    ? value.map((each) => (each ? toText(name, each) : ""))
    : Object.entries(value!).map(([key, each]) => {
        if (name === "class") return each ? key : "";
        return each || each === 0 ? `${key}:${each}` : "";
      });
  return parts.filter(Boolean).join(separator);
}

function checkAttribute(element: string, name: string, value: unknown): void {
  if (typeof value === "function") {
    throw new WaymarkError(
      "invalid-attribute",
      `${quote(name)} on <${element}> is a function, but Waymark's tags render on the server only. ` +
        `Put the event handler on an element around the tag.`,
    );
  }
  if (!/^[^\s"'<>/=]+$/.test(name)) {
    throw new WaymarkError(
      "invalid-attribute",
      `${quote(name)} cannot be the name of an attribute of <${element}>.`,
    );
  }
}
