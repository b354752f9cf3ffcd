import { LinkError } from "../base/errors.ts";
import { after, all, attempt, type MaybeAsync } from "../base/maybe-async.ts";
import type { Values } from "../links/compile-path.ts";
import type { MenuInput } from "./menu-types.ts";
import {
  type Destination,
  destinationOf,
  type EntryNode,
  itemMakerFor,
  planMenu,
  type PlanNode,
  type Planner,
} from "./plan.ts";

/** A menu with its factories run and every link resolved, before anyone is asked who may see what. */
export interface Branch extends EntryNode {
  readonly children: readonly Branch[];
}

export interface Expansion {
  readonly planner: Planner;
  readonly input: MenuInput;
  readonly defaults: Values | undefined;
  readonly report: (error: unknown) => void;
}

/** Runs the factories, all at once. One that throws gives nothing, so that stored data cannot take a page down. */
export function expandMenu(expansion: Expansion, nodes: readonly PlanNode[]): MaybeAsync<readonly Branch[]> {
  if (nodes.every((node) => node.isComplete)) return nodes as readonly Branch[];
  return after(all(nodes.map((node) => expandNode(expansion, node))), (lists) => lists.flat());
}

function expandNode(expansion: Expansion, node: PlanNode): MaybeAsync<readonly Branch[]> {
  if (node.isComplete) return [node as Branch];
  if ("factory" in node) {
    const made = attempt(
      () => node.factory(expansion.input),
      (error) => void expansion.report(error),
    );
    return after(made, (entries) =>
      expandMenu(expansion, planMenu(expansion.planner, entries, node.ancestors)),
    );
  }
  const destination = node.destination ?? withDefaults(expansion, node);
  const items = itemMakerFor(node.entry, destination, false);
  return after(expandMenu(expansion, node.children), (children) => [
    { ...node, destination, children, items },
  ]);
}

function withDefaults(
  { planner, defaults, report }: Expansion,
  { entry }: EntryNode,
): Destination | undefined {
  if (entry.to === undefined || !planner.expectsDefaults) return undefined;
  try {
    return destinationOf(planner, entry, defaults);
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    report(error);
  }
}
