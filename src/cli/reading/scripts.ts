import type { ESTree } from "vite";
import { type Place, toPlace } from "../place.ts";
import { isIgnoredAt, type Source } from "../sources.ts";
import { childrenOf, declarationsIn, declaredBy, declares, nameOf, type Node } from "./syntax.ts";

type Import = ESTree.ImportDeclarationSpecifier;

/** The app's own Vite, as far as reading modules needs it. */
export interface Reader {
  parse(path: string, text: string): ESTree.Program;
  /** The file that an import names. */
  resolve(specifier: string, importer: string): Promise<string | undefined>;
}

/**
 * What a name stands for: the node that declares it, the path of a template, or an export of Waymark such as
 * "koa-waymark:form".
 */
export type Origin = Node | string;

const WAYMARK = "koa-waymark";

/** The app's modules as syntax trees, with the way from each name to its declaration and back. */
export class Scripts {
  /** Every node of every module. */
  readonly nodes: Node[] = [];
  readonly #parents = new Map<Node, Node>();
  readonly #sources = new Map<Node, Source>();
  readonly #programs = new Map<string, ESTree.Program>();
  /** By the literal in an `import` or `export … from`. */
  readonly #imported = new Map<Node, string | undefined>();
  #uses: Map<Origin | undefined, Node[]> | undefined;

  static async read(sources: readonly Source[], reader: Reader): Promise<Scripts> {
    const scripts = new Scripts();
    for (const source of sources) {
      const program = reader.parse(source.path, source.text);
      scripts.#programs.set(source.path, program);
      scripts.#add(program, source);
      for (const statement of program.body) {
        const from = "source" in statement ? statement.source : undefined;
        if (!from) continue;
        const path = from.value === WAYMARK ? WAYMARK : await reader.resolve(from.value, source.path);
        scripts.#imported.set(from, path);
      }
    }
    return scripts;
  }

  get importedFiles(): string[] {
    return [...new Set(this.#imported.values())].filter((path) => path !== undefined);
  }

  parentOf(node: Node): Node | undefined {
    return this.#parents.get(node);
  }

  sourceOf(node: Node): Source {
    return this.#sources.get(node)!;
  }

  lineOf(node: Node): number {
    return this.sourceOf(node).text.slice(0, node.start).split("\n").length;
  }

  placeOf(node: Node): Place {
    return toPlace(this.sourceOf(node).path, this.lineOf(node));
  }

  isIgnored(node: Node): boolean {
    return isIgnoredAt(this.sourceOf(node), this.lineOf(node));
  }

  /** For an identifier, or a member of `import * as name`. */
  originOf(node: Node): Origin | undefined {
    if (node.type === "Identifier") return this.#follow(this.#declarationOf(node, node.name));
    if (node.type !== "MemberExpression" || node.computed || node.object.type !== "Identifier")
      return undefined;
    const namespace = this.#declarationOf(node, node.object.name);
    if (namespace?.type !== "ImportNamespaceSpecifier") return undefined;
    return this.#exportOf(this.#fileOf(namespace), node.property.name);
  }

  /** The places that read a name, in any module. */
  usesOf(origin: Origin): Node[] {
    this.#uses ??= Map.groupBy(
      this.nodes.filter((node) => this.#isRead(node)),
      (node) => this.originOf(node),
    );
    return this.#uses.get(origin) ?? [];
  }

  /** The call of which this is the function. */
  callOf(callee: Node): ESTree.CallExpression | undefined {
    const parent = this.parentOf(callee);
    return parent?.type === "CallExpression" && parent.callee === callee ? parent : undefined;
  }

  #add(node: Node, source: Source): void {
    this.nodes.push(node);
    this.#sources.set(node, source);
    for (const child of childrenOf(node)) {
      this.#parents.set(child, node);
      this.#add(child, source);
    }
  }

  #isRead(node: Node): boolean {
    const parent = this.parentOf(node);
    if (node.type === "MemberExpression") return true;
    if (node.type !== "Identifier" || !parent || /^(Import|Export|TSTypeQuery)/.test(parent.type))
      return false;
    if (parent.type === "MemberExpression") return parent.computed || parent.property !== node;
    if (parent.type === "Property") return parent.computed || parent.value === node;
    return !("id" in parent && parent.id === node);
  }

  #declarationOf(from: Node, name: string): Node | undefined {
    for (let scope = this.parentOf(from); scope; scope = this.parentOf(scope)) {
      const found = declarationsIn(scope).find((declaration) => declares(declaration, name));
      if (found) return found;
    }
    return undefined;
  }

  #follow(declaration: Node | undefined): Origin | undefined {
    if (declaration?.type === "ImportDefaultSpecifier")
      return this.#exportOf(this.#fileOf(declaration), "default");
    if (declaration?.type !== "ImportSpecifier") return declaration;
    return this.#exportOf(this.#fileOf(declaration), nameOf(declaration.imported));
  }

  #fileOf(specifier: Import): string | undefined {
    return this.#imported.get((this.parentOf(specifier) as ESTree.ImportDeclaration).source);
  }

  #exportOf(path: string | undefined, name: string, seen = new Set<string>()): Origin | undefined {
    if (path === WAYMARK) return `${WAYMARK}:${name}`;
    if (!path || seen.has(path)) return undefined;
    if (path.endsWith(".marko")) return name === "default" ? path : undefined;
    seen.add(path);
    for (const statement of this.#programs.get(path)?.body ?? []) {
      const found = this.#exportedBy(statement, name, seen);
      if (found) return found;
    }
    return undefined;
  }

  #exportedBy(statement: Node, name: string, seen: Set<string>): Origin | undefined {
    if (statement.type === "ExportDefaultDeclaration") {
      const { declaration } = statement;
      return name === "default" ? (this.originOf(declaration) ?? declaration) : undefined;
    }
    if (statement.type === "ExportAllDeclaration" && !statement.exported)
      return this.#exportOf(this.#imported.get(statement.source), name, seen);
    if (statement.type !== "ExportNamedDeclaration") return undefined;
    const local = statement.specifiers.find(({ exported }) => nameOf(exported) === name)?.local;
    if (!local) return declaredBy(statement).find((declaration) => declares(declaration, name));
    if (statement.source) return this.#exportOf(this.#imported.get(statement.source), nameOf(local), seen);
    return this.originOf(local);
  }
}
