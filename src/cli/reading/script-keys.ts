import { isT, type KeyUse, type Kind, needsKey } from "./message-keys.ts";
import type { Scripts } from "./scripts.ts";
import { childrenOf, isFunction, nameOf, type Node } from "./syntax.ts";
import { membersOf, stringsOf, valuesOf } from "./values.ts";

const CONTEXT = /^(ctx|context)$/;

/** The keys in calls of `t`, and the texts of flash messages and form errors, which may be keys. */
export function keysInScripts(scripts: Scripts): KeyUse[] {
  return scripts.nodes.flatMap((call) => {
    if (call.type !== "CallExpression" || !needsKey(call.arguments)) return [];
    const { callee, arguments: given } = call;
    const method = callee.type === "MemberExpression" ? nameOf(callee.property) : "";
    const kind = /^(flash|reject)$/.test(method) ? "text" : kindOf(scripts, callee);
    if (!kind) return [];
    const argument = method === "reject" ? given.at(-1)! : given[0]!;
    return valuesOf(scripts, argument).flatMap((value): KeyUse[] => {
      const place = scripts.placeOf(value);
      if (scripts.isIgnored(value) || scripts.isIgnored(call)) return [];
      // A value from further away may be one for which the call is never reached.
      const isNear = scripts.sourceOf(value) === scripts.sourceOf(call) && isWithin(value, call);
      const own = kind === "sure" && !isNear ? "likely" : kind;
      return stringsOf(scripts, value).map((key) => ({ key, place, kind: own }));
    });
  });
}

/** Whether the app has messages that `waymark()` was not given: those of a renderer, or of a `t` of its own. */
export function hasOtherMessages(scripts: Scripts): boolean {
  const ofRenderer = scripts.usesOf("koa-waymark:createRenderer").some((use) => {
    const options = scripts.callOf(use)?.arguments[0];
    return options && membersOf(scripts, options, "messages").length > 0;
  });
  return ofRenderer || scripts.nodes.some((node) => givesOwnT(scripts, node));
}

function isWithin(inner: Node, outer: Node): boolean {
  return inner.start >= outer.start && inner.end <= outer.end;
}

/** How sure it is that an expression of a module is Waymark's `t`. */
function kindOf(scripts: Scripts, node: Node): Kind {
  const ofOwner = (owner: Node | null): Kind => {
    if (owner?.type !== "Identifier") return undefined;
    const origin = scripts.originOf(owner);
    if (CONTEXT.test(owner.name)) return "sure";
    return typeof origin === "object" && isFunction(scripts.parentOf(origin)) ? "likely" : undefined;
  };
  if (node.type === "MemberExpression")
    return isT(node.property, node.computed) ? ofOwner(node.object) : undefined;
  const origin = node.type === "Identifier" && scripts.originOf(node);
  if (typeof origin !== "object") return undefined;
  const takesT = (pattern: Node): boolean =>
    pattern.type === "ObjectPattern" &&
    pattern.properties.some(
      (each) =>
        each.type === "Property" && isT(each.key, each.computed) && nameOf(each.value) === nameOf(node),
    );
  if (origin.type === "VariableDeclarator") {
    if (takesT(origin.id)) return ofOwner(origin.init);
    return origin.id.type === "Identifier" && origin.init?.type === "MemberExpression"
      ? kindOf(scripts, origin.init)
      : undefined;
  }
  const owner = scripts.parentOf(origin);
  if (!isFunction(owner)) return undefined;
  if (!takesT(origin)) {
    const isTyped = childrenOf(origin)
      .flatMap(childrenOf)
      .flatMap(childrenOf)
      .some((each) => scripts.originOf(each) === "koa-waymark:Translate");
    return isTyped ? "sure" : nameOf(origin) === "t" ? "likely" : undefined;
  }
  const property = scripts.parentOf(owner);
  return property?.type === "Property" && nameOf(property.key) === "caption" ? "sure" : "likely";
}

function givesOwnT(scripts: Scripts, node: Node): boolean {
  if (node.type === "AssignmentExpression")
    return node.left.type === "MemberExpression" && isT(node.left.property, node.left.computed);
  if (node.type !== "Property" || scripts.parentOf(node)?.type !== "ObjectExpression") return false;
  return isT(node.key, node.computed) && node.value.type !== "Literal" && !kindOf(scripts, node.value);
}
