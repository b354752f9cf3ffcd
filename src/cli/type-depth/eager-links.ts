import type TypeScript from "typescript";

type Node = TypeScript.Node;

const LINK_CALL = /(\b(redirectTo|forward)|\blinks\s*\.\s*(to|allows))$/;

/**
 * The functions that return a link, and that TypeScript reads on its way to the type of the app's routes. Each such
 * link asks for that type again, further down the stack. This goes the same way: through variables, the arguments
 * of calls, and the results of functions that declare no return type.
 */
export function eagerLinks(ts: typeof TypeScript, program: TypeScript.Program): Node[] {
  const checker = program.getTypeChecker();
  const found = new Set<Node>();
  const followed = new Set<Node>();

  function read(node: Node, within: Node | undefined): void {
    if (ts.isFunctionLike(node)) {
      if (!node.type) for (const result of resultsOf(node)) read(result, node);
      return;
    }
    if (within && ts.isCallExpression(node) && LINK_CALL.test(node.expression.getText())) found.add(within);
    if (ts.isIdentifier(node)) follow(node, within);
    ts.forEachChild(node, (child) => read(child, within));
  }

  function follow(name: TypeScript.Identifier, within: Node | undefined): void {
    const declaration = declarationOf(name);
    const value = declaration && valueOf(declaration);
    if (!value || followed.has(value)) return;
    // A function that stands alone is read only when its result is asked for.
    if (ts.isFunctionLike(value) && !isResultAsked(name)) return;
    followed.add(value);
    read(value, within);
  }

  function declarationOf(name: TypeScript.Identifier): Node | undefined {
    const { parent } = name;
    // The symbol of a member would take the type of its object, which is the very work that overflows.
    if (ts.isPropertyAccessExpression(parent) && parent.name === name) return memberOfModule(parent);
    if ((ts.isPropertyAssignment(parent) || ts.isBindingElement(parent)) && parent.name === name)
      return undefined;
    return resolve(
      ts.isShorthandPropertyAssignment(parent)
        ? checker.getShorthandAssignmentValueSymbol(parent)
        : checker.getSymbolAtLocation(name),
    )?.declarations?.[0];
  }

  function memberOfModule({ expression, name }: TypeScript.PropertyAccessExpression): Node | undefined {
    const owner = ts.isIdentifier(expression) ? resolve(checker.getSymbolAtLocation(expression)) : undefined;
    if (!owner || !(owner.flags & ts.SymbolFlags.ValueModule)) return undefined;
    return resolve(checker.tryGetMemberInModuleExports(name.text, owner))?.declarations?.[0];
  }

  function resolve(symbol: TypeScript.Symbol | undefined): TypeScript.Symbol | undefined {
    return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  }

  /** What the type of a declaration is inferred from. */
  function valueOf(declaration: Node): Node | undefined {
    if (ts.isFunctionDeclaration(declaration)) return declaration;
    if (ts.isTypeAliasDeclaration(declaration)) return declaration.type;
    if (ts.isExportAssignment(declaration)) return declaration.expression;
    if (!ts.isVariableDeclaration(declaration)) return undefined;
    const { type, initializer } = declaration;
    return type ?? (initializer && chainBeforeHandle(initializer)) ?? initializer;
  }

  /** Only as a variable's whole value does `handle()` keep its handlers from being read. */
  function chainBeforeHandle(value: Node): Node | undefined {
    if (!ts.isCallExpression(value) || !ts.isPropertyAccessExpression(value.expression)) return undefined;
    return value.expression.name.text === "handle" ? value.expression.expression : undefined;
  }

  function isResultAsked(name: Node): boolean {
    const callee =
      ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
    const { parent } = callee;
    return ts.isTypeQueryNode(parent) || (ts.isCallExpression(parent) && parent.expression === callee);
  }

  function resultsOf(declaration: TypeScript.SignatureDeclaration): Node[] {
    const body = "body" in declaration ? declaration.body : undefined;
    if (!body) return [];
    if (!ts.isBlock(body)) return [body];
    const results: Node[] = [];
    const search = (node: Node): void => {
      if (ts.isReturnStatement(node)) results.push(...(node.expression ? [node.expression] : []));
      else if (!ts.isFunctionLike(node)) ts.forEachChild(node, search);
    };
    search(body);
    return results;
  }

  for (const type of registeredRoutes(ts, program)) read(type, undefined);
  return [...found];
}

/** The type after `routes:` in the app's `interface Register`. */
export function registeredRoutes(ts: typeof TypeScript, program: TypeScript.Program): TypeScript.TypeNode[] {
  return program
    .getSourceFiles()
    .flatMap(({ statements }) => statements.filter(ts.isModuleDeclaration))
    .flatMap(({ name, body }) =>
      name.text === "koa-waymark" && body && ts.isModuleBlock(body) ? [...body.statements] : [],
    )
    .flatMap((each) =>
      ts.isInterfaceDeclaration(each) && each.name.text === "Register" ? [...each.members] : [],
    )
    .flatMap((member) =>
      ts.isPropertySignature(member) && member.name.getText() === "routes" ? (member.type ?? []) : [],
    );
}
