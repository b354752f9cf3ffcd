import { escapeHtml } from "../../base/markup.ts";
import type { DataFormat } from "./data-format.ts";
import { toJson } from "./json.ts";
import { type TreeSyntax, writeTree } from "./tree.ts";

const ROOT = "response";

const syntax: TreeSyntax = {
  separator: "",
  whole: (value, key = ROOT) => element(key, JSON.parse(toJson(value))),
  around: (_, key = ROOT) => tagsFor(key, ""),
  item: (value) => syntax.whole(value, "item"),
};

/** The same data as the JSON: keys are elements, and a list's items are `<item>`. */
export const xml: DataFormat = {
  type: "application/xml",
  streams: true,
  async *write(data) {
    yield '<?xml version="1.0" encoding="UTF-8"?>\n';
    yield* writeTree(syntax, data);
  },
};

function element(key: string, value: unknown): string {
  const [open, close] = tagsFor(key, value === null ? ' nil="true"' : "");
  return open + contentOf(value) + close;
}

function contentOf(value: unknown): string {
  if (value === null) return "";
  if (Array.isArray(value)) return value.map((item) => element("item", item)).join("");
  if (typeof value !== "object") return escapeXml(`${value}`);
  return Object.entries(value)
    .map(([key, each]) => element(key, each))
    .join("");
}

/** A key that is no XML name goes into an attribute. */
function tagsFor(key: string, attributes: string): [string, string] {
  if (/^(?!xml)[a-z_][\w.-]*$/i.test(key)) return [`<${key}${attributes}>`, `</${key}>`];
  return [`<entry key="${escapeXml(key).replace(/[\t\n]/g, toReference)}"${attributes}>`, "</entry>"];
}

/** XML 1.0 has no way to write most control characters, so they become U+FFFD. Parsers would drop a bare `\r`. */
function escapeXml(text: string): string {
  const legal = text.replace(/[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD");
  return escapeHtml(legal).replace(/\r/g, toReference);
}

function toReference(char: string): string {
  return `&#${char.charCodeAt(0)};`;
}
