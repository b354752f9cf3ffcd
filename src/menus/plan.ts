import { LinkError, type WaymarkError } from "../base/errors.ts";
import type { GuardPlacement } from "../guards/placement.ts";
import type { Check } from "../guards/rule.ts";
import type { Values } from "../links/compile-path.ts";
import { type Address, NO_VALUES } from "../links/create-links.ts";
import { toHash } from "../links/query.ts";
import type { Resolver } from "../links/resolver.ts";
import { type Declared, faultOf, invalid, placeOf } from "./declared.ts";
import { ItemMaker } from "./item.ts";
import type { MenuFactory } from "./menu-types.ts";

/** How deep menus and factories may nest. */
const MAX_MENU_DEPTH = 16;

/** Where an entry leads, and who may go there. */
export interface Destination extends Address {
  /** Without the request's prefix. */
  readonly url: string;
  readonly checks: readonly Check[];
  /** Whether a page with this search has the values of the entry's query. */
  isHeldBy(search: string): boolean;
}

export interface EntryNode {
  readonly entry: Declared;
  readonly destination: Destination | undefined;
  readonly children: readonly PlanNode[];
  /** False while a factory or a default parameter, here or below, still needs a request. */
  readonly isComplete: boolean;
  readonly items: ItemMaker;
  /** How the paths in a menu start, if they are known at start-up. The search for the current entry skips the rest. */
  readonly firstSegments: ReadonlySet<string> | undefined;
}

export interface FactoryNode {
  readonly factory: MenuFactory;
  /** The entries and factories above it. */
  readonly ancestors: readonly unknown[];
  readonly isComplete: false;
}

export type PlanNode = EntryNode | FactoryNode;

export interface Planner {
  readonly resolver: Resolver;
  readonly placement: GuardPlacement;
  /** The menus' names so far. */
  readonly names: Set<string>;
  /** Whether a missing parameter may yet come from a request's defaults. */
  readonly expectsDefaults: boolean;
  /** Is told of an entry that is malformed or cannot be linked, which is then left out. */
  readonly onBrokenEntry: (error: WaymarkError) => void;
}

/** For the static menu, where a broken entry is a set-up mistake. */
export function startUpPlanner(
  resolver: Resolver,
  placement: GuardPlacement,
  expectsDefaults: boolean,
): Planner {
  const onBrokenEntry = (error: WaymarkError): never => {
    throw error;
  };
  return { resolver, placement, names: new Set(), expectsDefaults, onBrokenEntry };
}

/**
 * Checks menu data and resolves its links. What is static goes through here once, at start-up; what a
 * factory gives goes through here for each request.
 */
export function planMenu(planner: Planner, given: unknown, ancestors: readonly unknown[] = []): PlanNode[] {
  if (!given) return [];
  if (ancestors.includes(given) && typeof given !== "function") throw invalid(ancestors, "contains itself");
  if (ancestors.filter((each) => !Array.isArray(each)).length >= MAX_MENU_DEPTH && !Array.isArray(given)) {
    throw invalid(
      ancestors,
      `is nested more than ${MAX_MENU_DEPTH} levels deep. Does a factory call itself?`,
    );
  }
  const here: unknown[] = [...ancestors, given];
  if (Array.isArray(given)) return given.flatMap((each) => planMenu(planner, each, here));
  if (typeof given === "function")
    return [{ factory: given as MenuFactory, ancestors: here, isComplete: false }];

  const entry = given as Declared;
  const fault = faultOf(entry, planner.names);
  if (fault) {
    planner.onBrokenEntry(invalid(here, fault));
    return [];
  }
  if (entry.name !== undefined) planner.names.add(entry.name);
  const children = planMenu(planner, entry.entries, here);
  const link = planLink(planner, entry, here);
  if (link === "broken" && !entry.entries) return [];
  const isComplete = link !== "later" && children.every((child) => child.isComplete);
  const destination = typeof link === "object" ? link : undefined;
  const isLasting = isComplete && !ancestors.some((each) => typeof each === "function");
  const items = itemMakerFor(entry, destination, isLasting);
  const firstSegments =
    isLasting && children.length > 0
      ? new Set(pathsIn({ destination, children }).map(firstSegmentOf))
      : undefined;
  return [{ entry, destination, children, isComplete, items, firstSegments }];
}

function pathsIn({ destination, children }: Pick<EntryNode, "destination" | "children">): string[] {
  return [...(destination ? [destination.path] : []), ...(children as EntryNode[]).flatMap(pathsIn)];
}

export function firstSegmentOf(path: string): string {
  const end = path.indexOf("/", 1);
  return end === -1 ? path : path.slice(0, end);
}

export function itemMakerFor(
  { name, href }: Declared,
  destination: Destination | undefined,
  isLasting: boolean,
): ItemMaker {
  return new ItemMaker({ name, url: destination?.url ?? href, external: href !== undefined }, isLasting);
}

export function destinationOf(
  { resolver, placement }: Planner,
  entry: Declared,
  defaults?: Values,
): Destination {
  const link = resolver.find(entry.to!);
  const path = link.path(entry.params ?? NO_VALUES, defaults);
  const search = link.search(entry.query);
  const url = path + search + toHash(entry.hash);
  const checks = placement.checksFor(link.route, path, search);
  return { path, search, url, checks, isHeldBy: (pageSearch) => link.isHeldBy(pageSearch, entry.query) };
}

function planLink(
  planner: Planner,
  entry: Declared,
  here: unknown[],
): Destination | "later" | "broken" | undefined {
  if (entry.to === undefined) return undefined;
  try {
    const { paramNames } = planner.resolver.find(entry.to).route;
    const needsDefaults = planner.expectsDefaults && paramNames.some((name) => entry.params?.[name] == null);
    return needsDefaults ? "later" : destinationOf(planner, entry);
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    planner.onBrokenEntry(new LinkError(error.code, `${placeOf(here)}: ${error.message}`));
    return "broken";
  }
}
