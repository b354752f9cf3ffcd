import type { Scripts } from "./scripts.ts";
import { nameOf, type Node } from "./syntax.ts";
import { membersOf, stepsFrom, textsOf } from "./values.ts";

/** One call of `fragment()` or `rowFragments()`. In its texts, "…" stands for what is computed. */
export interface Declared {
  readonly names: string[];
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
      return { names, ids, mayHaveGuard: option("guard").length > 0 };
    }),
  );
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
