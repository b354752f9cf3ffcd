import { createRequire } from "node:module";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type * as Compiler from "@marko/compiler";
import type { types as t } from "@marko/compiler";
import { quote } from "../base/error-wording.ts";
import { findingsOfAll } from "./findings-of.ts";
import type { LoadedApp, Setup } from "./load-app.ts";
import { type Finding, toPlace } from "./place.ts";
import type { Source } from "./sources.ts";

const NAVIGATES =
  /^(href|action|formaction|sse-connect|hx-sse:connect|(data-)?hx-(get|post|put|patch|delete))$/;
const IGNORE = "waymark-ignore";

/** Hard-coded URLs, and tags such as `<way-link>` that name no route. */
export function checkTemplates({ root, setups }: LoadedApp, templates: readonly Source[]): Finding[] {
  if (templates.length === 0) return [];
  // The app's own Marko, so that its templates are read as its build reads them.
  const fromMarko = createRequire(createRequire(join(root, "_")).resolve("marko/package.json"));
  const compiler = fromMarko("@marko/compiler") as typeof Compiler;
  const translator: unknown = fromMarko("marko/translator");

  return templates.flatMap(({ path, text }): Finding[] => {
    let ast: t.File;
    try {
      ({ ast } = compiler.compileSync(text, path, { output: "source", ast: true, code: false, translator }));
    } catch (error) {
      const { message, loc } = error as Error & { loc?: t.SourceLocation };
      const place = toPlace(path, loc?.start.line);
      return [{ code: "invalid-template", message: stripVTControlCharacters(message).trim(), ...place }];
    }
    const findings: Finding[] = [];
    const lines = text.split("\n");
    const isIgnored = (node: t.Node): boolean =>
      lines
        .slice(Math.max(0, node.loc!.start.line - 2), node.loc!.start.line)
        .some((line) => line.includes(IGNORE));
    compiler.types.traverseFast(ast, (tag) => {
      if (tag.type !== "MarkoTag" || (tag.loc && isIgnored(tag))) return;
      const tagName = tag.name.type === "StringLiteral" ? tag.name.value : "";
      for (const attribute of tag.attributes) {
        if (attribute.type === "MarkoAttribute")
          findings.push(...checkAttribute(setups, path, tagName, attribute));
      }
    });
    return findings;
  });
}

function checkAttribute(
  setups: readonly Setup[],
  path: string,
  tag: string,
  { name, value, loc }: t.MarkoAttribute,
): Finding[] {
  const place = toPlace(path, (loc ?? value.loc)?.start.line);
  if (tag.startsWith("way-") && name === "to" && value.type === "StringLiteral")
    return findingsOfAll(setups, ({ resolver }) => resolver.find(value.value), place);
  return spellings(value)
    .filter((url) => isInternal(setups, tag, name, url))
    .map((url) => ({
      code: "hard-coded-url",
      message: `${name}=${quote(url)} is a hard-coded URL. Use <way-link to="…"> or $global.links.to("…").`,
      ...place,
    }));
}

/** The texts that an expression can give, with "…" for what is computed. */
function spellings(node: t.Node): string[] {
  switch (node.type) {
    case "StringLiteral":
      return [node.value];
    case "TemplateLiteral":
      return [node.quasis.map(({ value }) => value.raw).join("…")];
    case "BinaryExpression":
      return node.operator === "+"
        ? spellings(node.left).map((left) => left + spellings(node.right)[0])
        : ["…"];
    case "ConditionalExpression":
      return [...spellings(node.consequent), ...spellings(node.alternate)];
    case "LogicalExpression":
      return [...spellings(node.left), ...spellings(node.right)];
    default:
      return ["…"];
  }
}

function isInternal(setups: readonly Setup[], tag: string, attribute: string, url: string): boolean {
  if (setups.some(({ options: { origin } }) => origin && url.startsWith(`${origin.replace(/\/$/, "")}/`)))
    return true;
  const isRooted = /^\/(?!\/)/.test(url);
  // A relative path to a file is an import, which Vite resolves.
  if (attribute === "src" || (attribute === "href" && /^(link|use|image)$/.test(tag))) return isRooted;
  // An app's own tag may mean something else by `action`.
  if (NAVIGATES.test(attribute) && (attribute !== "action" || tag === "form"))
    return isRooted || !/^($|[#?…]|\/\/|[a-z][\w+.-]*:)/i.test(url.trim());
  // Anywhere else a path counts if it is a route's.
  const path = url.replace(/[?#].*/s, "");
  const isRoute = ({ table }: Setup): boolean =>
    table.routes.some((route) => route.name && route.matches(path));
  return isRooted && path !== "/" && setups.some(isRoute);
}
