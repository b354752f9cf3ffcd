import { quote } from "../base/error-wording.ts";
import { LinkError, WaymarkError } from "../base/errors.ts";
import { findUnknownKey } from "../base/unknown-options.ts";
import type { GuardPlacement } from "../guards/placement.ts";
import { type Check, ruleOf } from "../guards/rule.ts";
import type { Values } from "../links/compile-path.ts";
import { type Address, NO_VALUES } from "../links/create-links.ts";
import type { Query, UnnamedTarget } from "../links/link-types.ts";
import { toHash } from "../links/query.ts";
import type { Resolver } from "../links/resolver.ts";
import { ItemMaker } from "./item.ts";
import type { Captioned, MenuEntry, MenuFactory } from "./menu-types.ts";

/** How deep menus and factories may nest. */
const MAX_MENU_DEPTH = 16;

const KEYS = ["caption", "to", "params", "query", "hash", "href", "name", "entries", "badge", "when"] as const;

/** Any entry that is an object. */
export interface Declared extends Captioned {
  name?: string;
  entries?: readonly MenuEntry[];
  href?: string;
  to?: string | UnnamedTarget;
  params?: Values;
  query?: Query;
  hash?: string;
}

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
  return [{ entry, destination, children, isComplete, items: itemMakerFor(entry, destination, isLasting) }];
}

export function itemMakerFor({ name, href }: Declared, destination: Destination | undefined, isLasting: boolean): ItemMaker {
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

function faultOf(entry: Declared, names: ReadonlySet<string>): string | undefined {
  const { caption, to, href, entries, name, when } = entry;
  if (typeof caption !== "string" && typeof caption !== "function")
    return `needs a caption, but is ${quote(entry)}`;
  const unknown = findUnknownKey(entry, KEYS);
  if (unknown?.key === "guard" || unknown?.key === "guards")
    return `has the key "${unknown.key}". It follows its route's guards; for one more, use when: ({ ask }) => ask(guard)`;
  if (unknown) return `has the unknown key ${quote(unknown.key)}. ${unknown.advice}`;
  if (to === undefined && href === undefined && entries === undefined)
    return `needs "to" for a route, "href" for another site, or "entries"`;
  if (href !== undefined && (to !== undefined || !/^(https?:\/\/|mailto:|tel:)/i.test(href)))
    return `has the href ${quote(href)}. Use an http, https, mailto or tel URL, or else "to"`;
  if (when !== undefined && (typeof when !== "function" || ruleOf(when)))
    return `has when: ${quote(when)}. Use a function, such as ({ state }) => state.user or ({ ask }) => ask(guard)`;
  if (entries === undefined && name === undefined) return undefined;
  if (typeof name !== "string" || !/^\S+$/.test(name))
    return `needs a name without spaces, for the id of its element`;
  return names.has(name) ? `repeats the name ${quote(name)}. Names are ids: rename one` : undefined;
}

function invalid(here: readonly unknown[], fault: string): WaymarkError {
  return new WaymarkError("invalid-menu", `${placeOf(here)} ${fault}${/[.?]$/.test(fault) ? "" : "."}`);
}

/** `The menu entry staff › "Reports"`. */
function placeOf(here: readonly unknown[]): string {
  const steps = here.flatMap((each) => {
    if (Array.isArray(each)) return [];
    if (typeof each === "function") return `${each.name || "factory"}()`;
    const { name, caption, to } = each as Declared;
    return name ?? quote(typeof caption === "string" ? caption : (to ?? "?"));
  });
  return `The menu entry ${steps.join(" › ")}`.trim();
}
