// What an expression can be, as far as the source says. Whatever cannot be followed is given back as it is, so
// each caller decides what it understands, and treats the rest as unknown.
import type { Origin, Scripts } from "./scripts.ts";
import { type FunctionNode, isFunction, nameOf, type Node, returnsOf } from "./syntax.ts";

/** Follows constants, parameters, branches and calls of the app's own functions to the expressions behind them. */
export function valuesOf(scripts: Scripts, node: Node, seen: Set<Node> = new Set()): Node[] {
  if (seen.has(node)) return [];
  seen.add(node);
  const steps = stepsFrom(scripts, node, seen);
  return steps ? steps.flatMap((step) => valuesOf(scripts, step, seen)) : [node];
}

/** What an object can have under a key. Where it is no literal, or may spread one over the key, that is given. */
export function membersOf(scripts: Scripts, object: Node, key: string): Node[] {
  return valuesOf(scripts, object).flatMap((value) => {
    if (value.type !== "ObjectExpression") return value;
    const last = value.properties.findLast(
      (each) => each.type === "SpreadElement" || each.computed || nameOf(each.key) === key,
    );
    if (!last) return [];
    return last.type === "Property" && !last.computed ? last.value : last;
  });
}

/** A model, or what a loader returns. */
export function modelsOf(scripts: Scripts, node: Node): Node[] {
  return valuesOf(scripts, node).flatMap((value) => (isFunction(value) ? returnsOf(value) : value));
}

/** The texts that an expression can give, with "…" for what is computed. */
export function textsOf(scripts: Scripts, node: Node): string[] {
  return valuesOf(scripts, node).flatMap((value) => {
    if (value.type === "Literal") return `${value.value}`;
    if (value.type === "TemplateLiteral") return value.quasis.map((each) => each.value.cooked).join("…");
    if (value.type !== "BinaryExpression" || value.operator !== "+") return "…";
    return [value.left, value.right].map((side) => (side.type === "Literal" ? side.value : "…")).join("");
  });
}

/** The same without a `null` or another literal that is no text, which code leaves out before it uses a name. */
export function stringsOf(scripts: Scripts, node: Node): string[] {
  return valuesOf(scripts, node)
    .filter((value) => value.type !== "Literal" || typeof value.value === "string")
    .flatMap((value) => textsOf(scripts, value));
}

/** One step of `valuesOf`, or undefined where the source says no more. */
export function stepsFrom(scripts: Scripts, node: Node, seen: Set<Node>): Node[] | undefined {
  switch (node.type) {
    case "AwaitExpression":
      return [node.argument];
    case "ChainExpression":
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
      return [node.expression];
    case "ConditionalExpression":
      return [node.consequent, node.alternate];
    case "LogicalExpression":
      return node.operator === "&&" ? [node.right] : [node.left, node.right];
    case "Identifier":
    case "MemberExpression":
      return behind(scripts, scripts.originOf(node));
    case "CallExpression": {
      const callees = valuesOf(scripts, node.callee, new Set(seen));
      return callees.length > 0 && callees.every(isFunction) ? callees.flatMap(returnsOf) : undefined;
    }
    default:
      return undefined;
  }
}

function behind(scripts: Scripts, origin: Origin | undefined): Node[] | undefined {
  if (typeof origin !== "object") return undefined;
  if (isFunction(origin)) return [origin];
  const parent = scripts.parentOf(origin);
  if (isFunction(parent))
    return origin.type === "Identifier" ? argumentsFor(scripts, parent, origin) : undefined;
  if (parent?.type === "ExportDefaultDeclaration") return [origin];
  const isConstant = parent?.type === "VariableDeclaration" && parent.kind === "const";
  return isConstant && origin.type === "VariableDeclarator" && origin.id.type === "Identifier" && origin.init
    ? [origin.init]
    : undefined;
}

/** What is passed for a parameter, if its function has a name that is only ever called. */
function argumentsFor(scripts: Scripts, owner: FunctionNode, parameter: Node): Node[] | undefined {
  const declaration = owner.type === "FunctionDeclaration" ? owner : scripts.parentOf(owner)!;
  const index = (owner.params as Node[]).indexOf(parameter);
  const passed = scripts.usesOf(declaration).map((use) => {
    const given = scripts.callOf(use)?.arguments;
    return given?.some(({ type }) => type === "SpreadElement") ? undefined : given?.[index];
  });
  return passed.length > 0 && passed.every((each) => each !== undefined) ? passed : undefined;
}
