import type { DefaultState } from "koa";
import type { MaybeAsync } from "../base/maybe-async.ts";
import type { Ask } from "../guards/guard.ts";
import type { LinkTo, RouteName, UnnamedTarget } from "../links/link-types.ts";
import type { Translate } from "../messages/bundles.ts";

/** What factories, captions, badges and conditions are told about the user and the page. */
export interface MenuInput {
  readonly state: DefaultState;
  /** The name of the route whose page the menu is on. */
  readonly route: RouteName | undefined;
  /** The parameters of that page. */
  readonly params: Readonly<Record<string, string | undefined>>;
  /** Asks a guard about that page. */
  readonly ask: Ask;
  readonly t: Translate;
}

type Badge = string | number | false | null | undefined;

export interface Captioned {
  caption: string | ((input: MenuInput) => string);
  /** A short note beside the caption. Zero shows none. A function is called only for a visible entry. */
  badge?: Badge | ((input: MenuInput) => MaybeAsync<Badge>);
  /** A condition on top of the route's guards. */
  when?: (input: MenuInput) => unknown;
}

type AnyLink = { [Name in RouteName]: LinkTo<Name> }[RouteName] | LinkTo<UnnamedTarget>;

export interface Submenu {
  /** The id of its element, so no other menu may have it. */
  name: string;
  entries: readonly MenuEntry[];
}

/** Gives the entries for one user and page. */
export type MenuFactory = (input: MenuInput) => MaybeAsync<MenuEntry>;

/** A link, a link to another site, a menu (whose heading may be a link), a factory, a list of these, or nothing. */
export type MenuEntry =
  | (Captioned & AnyLink & Partial<Submenu>)
  | (Captioned & { href: string; to?: never })
  | (Captioned & Submenu & { to?: never })
  | MenuFactory
  | readonly MenuEntry[]
  | false
  | null
  | undefined;

/** An entry as one user sees it. Users who see the same may share one object. */
export interface MenuItem {
  /** Menus have a name; links have none. */
  readonly name: string | undefined;
  readonly caption: string;
  readonly href: string | undefined;
  readonly external: boolean;
  readonly badge: string | undefined;
  /** "page" if this is the page shown, "section" if it is the nearest entry above that page. */
  readonly current: "page" | "section" | undefined;
  /** Whether it is on the trail. */
  readonly active: boolean;
  readonly entries: readonly MenuItem[];
}

export interface MenuTree {
  readonly entries: readonly MenuItem[];
  /** From the top-level menu down to the current entry. */
  readonly trail: readonly MenuItem[];
}

/** The current user's menu. Nothing runs until it is asked for. */
export interface Menu {
  /** The visible entries. A promise only if some guard, factory or badge is async. */
  load(): MaybeAsync<MenuTree>;
  /** The caption of the current entry. It does not wait for the guards of other entries. */
  title(): MaybeAsync<string | undefined>;
}
