import { join } from "node:path";
import ts from "typescript";

/**
 * Follows every name in the declarations of a package's entries, and gives those that no module exports, and the
 * files of the rest. An alias needs no name, since TypeScript can write it out.
 */
export function reachableTypes(folder, entries) {
  const files = entries.map((entry) => join(folder, entry));
  const program = ts.createProgram(files, { module: ts.ModuleKind.Preserve, types: [] });
  const checker = program.getTypeChecker();
  const exportsOf = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(file));
  const [seen, unexported, homes] = [new Set(), [], new Set()];

  function follow(symbol) {
    if (symbol.flags & ts.SymbolFlags.Alias) symbol = checker.getAliasedSymbol(symbol);
    if (seen.has(symbol)) return;
    seen.add(symbol);
    for (const declaration of symbol.declarations ?? []) {
      const file = declaration.getSourceFile();
      const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
      if (statement.parent !== file || ts.isModuleDeclaration(statement) || !file.fileName.startsWith(folder))
        continue;
      if (exportsOf(file).includes(symbol)) homes.add(file.fileName);
      else if (!ts.isTypeAliasDeclaration(declaration)) unexported.push(`${symbol.name} in ${file.fileName}`);
      visit(declaration);
    }
  }

  function visit(node) {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) follow(symbol);
    ts.forEachChild(node, visit);
  }

  for (const file of files) exportsOf(program.getSourceFile(file)).forEach(follow);
  return { unexported, homes: [...homes] };
}
