import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type * as Compiler from "@marko/compiler";
import type { types as t } from "@marko/compiler";
import { type Finding, type Place, toPlace } from "../place.ts";
import { escaped, isIgnoredAt, type Source } from "../sources.ts";

/** One tag in one of the app's templates. */
export interface Tag {
  /** "" if it is computed. */
  readonly name: string;
  readonly node: t.MarkoTag;
  readonly file: string;
  /** The tag around it in the same template. */
  readonly parent: Tag | undefined;
  /** The file of a custom tag. */
  readonly template: string | undefined;
  /** Whether a comment asks `check` to leave it alone. */
  readonly isIgnored: boolean;
}

export interface Template {
  readonly source: Source;
  /** Every node of its syntax tree. */
  readonly nodes: t.Node[];
}

export interface Templates {
  readonly parsed: Template[];
  readonly tags: Tag[];
  /** For the templates that do not parse. */
  readonly findings: Finding[];
}

export function readTemplates(root: string, sources: readonly Source[]): Templates {
  const templates: Templates = { parsed: [], tags: [], findings: [] };
  if (sources.length === 0) return templates;
  // The app's own Marko, so that its templates are read as its build reads them.
  const fromMarko = createRequire(createRequire(join(root, "_")).resolve("marko/package.json"));
  const compiler = fromMarko("@marko/compiler") as typeof Compiler;
  const translator: unknown = fromMarko("marko/translator");

  for (const source of sources) {
    const { path: file, text } = source;
    let ast: t.File;
    try {
      ({ ast } = compiler.compileSync(text, file, { output: "source", ast: true, code: false, translator }));
    } catch (error) {
      const { message, loc } = error as Error & { loc?: t.SourceLocation };
      const said = stripVTControlCharacters(message).trim();
      templates.findings.push({ code: "invalid-template", message: said, ...toPlace(file, loc?.start.line) });
      continue;
    }
    const lookup = compiler.taglib.buildLookup(dirname(file), translator);
    const nodes: t.Node[] = [];
    compiler.types.traverseFast(ast.program, (node) => void nodes.push(node));
    templates.parsed.push({ source, nodes });
    const add = (node: t.Node, parent: Tag | undefined): void => {
      if (node.type !== "MarkoTag") return;
      const name = node.name.type === "StringLiteral" ? node.name.value : "";
      const isIgnored = isIgnoredAt(source, node.loc?.start.line ?? 0);
      const template = importedAs(ast, node.name, file) ?? lookup.getTag(name)?.template;
      const tag = { name, node, file, parent, template, isIgnored };
      templates.tags.push(tag);
      for (const child of [...node.body.body, ...(node.attributeTags ?? [])]) add(child, tag);
    };
    for (const node of ast.program.body) add(node, undefined);
  }
  return templates;
}

/** The nearest tag that fits around a tag, or else those around the uses of its template. */
export function nearestAbove(
  tag: Tag,
  tags: readonly Tag[],
  fits: (tag: Tag) => boolean,
  seen = new Set<Tag>(),
): Tag[] {
  if (fits(tag)) return [tag];
  if (seen.has(tag)) return [];
  seen.add(tag);
  const outer = tag.parent ? [tag.parent] : tags.filter(({ template }) => template === tag.file);
  return outer.flatMap((each) => nearestAbove(each, tags, fits, seen));
}

export function attributesOf({ node }: Tag): t.MarkoAttribute[] {
  return node.attributes.filter((each) => each.type === "MarkoAttribute");
}

export function attributeOf(tag: Tag, name: string): t.MarkoAttribute | undefined {
  return attributesOf(tag).findLast((each) => each.name === name);
}

export function hasSpread({ node }: Tag): boolean {
  return node.attributes.some(({ type }) => type === "MarkoSpreadAttribute");
}

export function placeOf({ file, node }: Tag, attribute?: t.MarkoAttribute): Place {
  return toPlace(file, (attribute?.loc ?? attribute?.value.loc ?? node.loc)?.start.line);
}

/** The texts that an attribute can have, with "…" for what is computed. None if it is missing. */
export function textsAt(tag: Tag, name: string): string[] {
  const attribute = attributeOf(tag, name);
  return attribute ? spellings(attribute.value) : [];
}

/** The texts that an expression can give, with "…" for what is computed. */
export function spellings(node: t.Node): string[] {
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

export function isComputed(text: string): boolean {
  return text.includes("…");
}

/** Whether a text with "…" can be this name. */
export function fits(name: string, pattern: string): boolean {
  const parts = pattern.split("…").map(escaped);
  return new RegExp(`^${parts.join(".*")}$`, "s").test(name);
}

/** The template behind `<Row/>` or `<${Row}/>`. */
function importedAs({ program }: t.File, name: t.Expression, file: string): string | undefined {
  const local = name.type === "Identifier" ? name.name : name.type === "StringLiteral" && name.value;
  const from = program.body
    .filter((node) => node.type === "ImportDeclaration")
    .find(({ specifiers }) => specifiers.some((each) => each.local.name === local))?.source.value;
  return from && /^\..*\.marko$/.test(from) ? resolve(dirname(file), from) : undefined;
}
