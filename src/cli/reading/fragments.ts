import type { Scripts } from "./scripts.ts";
import { nameOf, type Node } from "./syntax.ts";
import { membersOf, stepsFrom, textsOf, valuesOf } from "./values.ts";

/** One call of `fragment()` or `rowFragments()`. In its texts, "…" stands for what is computed. */
export interface Declared {
  readonly names: string[];
  /** The names of its rows, each of which is a fragment too. */
  readonly rows: string[];
  /** The ids of the elements that it goes into. */
  readonly ids: string[];
  readonly mayHaveGuard: boolean;
}

export function declaredFragments(scripts: Scripts): Declared[] {
  return ["fragment", "rowFragments"].flatMap((maker) =>
    scripts.usesOf(`koa-waymark:${maker}`).map((use) => {
      const given = scripts.callOf(use)?.arguments ?? [];
      const names = given[0] ? textsOf(scripts, given[0]) : ["…"];
      const options = given[maker === "fragment" ? 3 : 2];
      const option = (key: string) => (options ? membersOf(scripts, options, key) : []);
      const rows = maker === "fragment" ? [] : names.map((name) => `${name}-…`);
      const ids = [...rows, ...option("target").flatMap((value) => textsOf(scripts, value))];
      return { names, rows, ids, mayHaveGuard: option("guard").length > 0 };
    }),
  );
}

/** The expressions that name a fragment in the option `with`, of `fragment()` or of a list of rows. */
export function companionsOf(scripts: Scripts): Node[] {
  const isMadeBy = (node: Node, maker: string): boolean =>
    node.type === "CallExpression" && scripts.originOf(node.callee) === `koa-waymark:${maker}`;
  const optionsOf = (call: Node): Node[] => {
    if (call.type !== "CallExpression") return [];
    if (isMadeBy(call, "fragment")) return call.arguments.slice(3);
    const { callee } = call;
    const isList = callee.type === "MemberExpression" && nameOf(callee.property) === "list";
    const isOfRows =
      isList && valuesOf(scripts, callee.object).some((each) => isMadeBy(each, "rowFragments"));
    return isOfRows ? call.arguments.slice(1) : [];
  };
  const seen = new Set<Node>();
  const listsIn = (options: Node): Node[] =>
    valuesOf(scripts, options, seen).flatMap((object) => {
      if (object.type !== "ObjectExpression") return [];
      return object.properties.flatMap((each) => {
        if (each.type === "SpreadElement") return listsIn(each.argument);
        return !each.computed && nameOf(each.key) === "with" ? each.value : [];
      });
    });
  const itemsIn = (list: Node): Node[] =>
    valuesOf(scripts, list, seen).flatMap((array) => {
      if (array.type !== "ArrayExpression") return [];
      return array.elements.flatMap((each) => {
        if (each === null) return [];
        return each.type === "SpreadElement" ? itemsIn(each.argument) : valuesOf(scripts, each, seen);
      });
    });
  return scripts.nodes.flatMap(optionsOf).flatMap(listsIn).flatMap(itemsIn);
}

/** Whether the handlers that render a page pass it this fragment, but only under a condition of their own. */
export function isPassedConditionally(scripts: Scripts, page: string, name: string): boolean {
  const ways: boolean[] = [];
  const follow = (node: Node, isConditional: boolean, trail: readonly Node[]): void => {
    if (trail.includes(node)) return;
    const isMaker =
      node.type === "CallExpression" && /^koa-waymark:/.test(`${scripts.originOf(node.callee)}`);
    if (isMaker && node.arguments[0] && textsOf(scripts, node.arguments[0]).includes(name))
      ways.push(isConditional);
    const branches = node.type === "ConditionalExpression" || node.type === "LogicalExpression";
    for (const next of partsOf(scripts, node)) follow(next, isConditional || branches, [...trail, node]);
  };
  for (const use of scripts.usesOf(page)) {
    const call = scripts.parentOf(use);
    const options = call?.type === "CallExpression" ? call.arguments[2] : undefined;
    for (const list of options ? membersOf(scripts, options, "fragments") : []) follow(list, false, []);
  }
  return ways.length > 0 && ways.every(Boolean);
}

function partsOf(scripts: Scripts, node: Node): Node[] {
  if (node.type === "ArrayExpression") return node.elements.filter((each) => each !== null);
  if (node.type === "SpreadElement") return [node.argument];
  const method = node.type === "CallExpression" && node.callee.type === "MemberExpression" && node.callee;
  const isOnItsObject = method && /^(list|filter|flat)$/.test(nameOf(method.property));
  return stepsFrom(scripts, node, new Set()) ?? (isOnItsObject ? [method.object] : []);
}
