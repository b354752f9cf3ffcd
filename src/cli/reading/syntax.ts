import type { ESTree } from "vite";

export type Node = ESTree.Node;
export type FunctionNode = ESTree.Function | ESTree.ArrowFunctionExpression;

export function childrenOf(node: Node): Node[] {
  return Object.entries(node)
    .flatMap(([key, value]: [string, unknown]) => (key === "parent" ? [] : value))
    .filter((value): value is Node => typeof (value as Node | null)?.type === "string");
}

export function nameOf(key: Node): string {
  return key.type === "Identifier" ? key.name : `${(key as { value?: unknown }).value}`;
}

export function isFunction(node: Node | undefined): node is FunctionNode {
  return node !== undefined && /^(FunctionDeclaration|(Arrow)?FunctionExpression)$/.test(node.type);
}

/** The parameters, variables, functions and imports that hold inside a node. */
export function declarationsIn(scope: Node): Node[] {
  if (isFunction(scope)) return scope.params;
  switch (scope.type) {
    case "Program":
    case "BlockStatement":
      return scope.body.flatMap(declaredBy);
    case "SwitchCase":
      return scope.consequent.flatMap(declaredBy);
    case "ForStatement":
      return declaredBy(scope.init);
    case "ForInStatement":
    case "ForOfStatement":
      return declaredBy(scope.left);
    case "CatchClause":
      return scope.param ? [scope.param] : [];
    default:
      return [];
  }
}

export function declaredBy(statement: Node | null): Node[] {
  switch (statement?.type) {
    case "VariableDeclaration":
      return statement.declarations;
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return [statement];
    case "ImportDeclaration":
      return statement.specifiers;
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return declaredBy(statement.declaration);
    default:
      return [];
  }
}

export function declares(node: Node | null, name: string): boolean {
  if (!node) return false;
  if ("local" in node) return nameOf(node.local) === name;
  if ("id" in node) return declares(node.id as Node | null, name);
  switch (node.type) {
    case "Identifier":
      return node.name === name;
    case "AssignmentPattern":
      return declares(node.left, name);
    case "Property":
      return declares(node.value, name);
    case "ObjectPattern":
    case "ArrayPattern":
    case "RestElement":
      return childrenOf(node).some((child) => declares(child, name));
    default:
      return false;
  }
}

/** The expressions that a function can return. */
export function returnsOf({ body }: FunctionNode): Node[] {
  const inside = (node: Node): Node[] => {
    if (node.type === "ReturnStatement") return [node.argument ?? node];
    return isFunction(node) ? [] : childrenOf(node).flatMap(inside);
  };
  if (!body) return [];
  return body.type === "BlockStatement" ? inside(body) : [body];
}
