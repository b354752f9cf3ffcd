import type { types as t } from "@marko/compiler";
import { toPlace } from "../place.ts";
import { isIgnoredAt } from "../sources.ts";
import { isT, type KeyUse, type Kind, needsKey } from "./message-keys.ts";
import { spellings, type Template } from "./templates.ts";

/** The keys in calls of `$global.t` and `input.t`, under whichever name the template gives them. */
export function keysInTemplate(template: Template): KeyUse[] {
  const { nodes, source } = template;
  const kindIn = (callee: t.Node): Kind => {
    if (callee.type !== "Identifier") return kindOfOwner(ownerOfT(callee));
    const kinds = nodes.flatMap((node) => bindingIn(node, callee.name)).map(kindOfOwner);
    return kinds.every((each) => each === kinds[0]) ? kinds[0] : "likely";
  };
  return nodes.flatMap((call) => {
    if (call.type !== "CallExpression" && call.type !== "OptionalCallExpression") return [];
    const kind = needsKey(call.arguments) && kindIn(call.callee);
    const line = call.loc?.start.line ?? 0;
    if (!kind || isIgnoredAt(source, line)) return [];
    return spellings(call.arguments[0]!).map((key) => ({ key, place: toPlace(source.path, line), kind }));
  });
}

/** A model may have a `t` of its own. */
function kindOfOwner(owner: t.Node | null | undefined): Kind {
  const name = owner?.type === "Identifier" && owner.name;
  return name === "$global" ? "sure" : name === "input" ? "likely" : undefined;
}

/** The `x` of `x.t`. */
function ownerOfT(node: t.Node | null | undefined): t.Node | undefined {
  const isMember = node?.type === "MemberExpression" || node?.type === "OptionalMemberExpression";
  return isMember && isT(node.property, node.computed) ? node.object : undefined;
}

/** If a node of a template declares this name: the object whose `t` it is, or undefined for any other value. */
function bindingIn(node: t.Node, name: string): (t.Node | null | undefined)[] {
  const isName = (each: t.Node | null | undefined): boolean =>
    each?.type === "Identifier" && each.name === name;
  if ("params" in node) return (node.params as t.Node[]).some(isName) ? [undefined] : [];
  if (node.type !== "MarkoTag" && node.type !== "VariableDeclarator") return [];
  const [target, value] =
    node.type === "MarkoTag" ? [node.var, node.attributes[0]?.value] : [node.id, node.init];
  if (target?.type !== "ObjectPattern") return isName(target) ? [ownerOfT(value)] : [];
  return target.properties.flatMap((each) =>
    each.type === "ObjectProperty" && isName(each.value)
      ? [isT(each.key, each.computed) ? value : undefined]
      : [],
  );
}
