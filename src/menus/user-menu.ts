import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import type { Gate } from "../guards/gate.ts";
import type { Address } from "../links/create-links.ts";
import { after, all, attempt, type MaybeAsync } from "../base/maybe-async.ts";
import { type Branch, type Expansion, expandMenu } from "./expand.ts";
import { type Draft, toItem } from "./item.ts";
import type { Menu, MenuItem, MenuTree } from "./menu-types.ts";
import { type Candidate, nearestEntries } from "./nearest.ts";
import type { PlanNode } from "./plan.ts";

/** Who is looking, and at which page. */
export interface Viewer extends Expansion {
  readonly gate: Gate;
  readonly prefix: string;
  readonly page: Address;
}

interface Layout {
  readonly branches: readonly Branch[];
  readonly candidates: readonly Candidate[];
}

/** The branches that could be on the trail, with their items once they are shown. */
type TrailItems = Map<Branch, Draft | undefined>;

/** Filters the app's menu for one user and page. */
export class UserMenu implements Menu {
  readonly #plan: readonly PlanNode[];
  readonly #findViewer: () => Viewer;
  #viewer!: Viewer;
  #layout: MaybeAsync<Layout> | undefined;
  #tree: MaybeAsync<MenuTree> | undefined;
  /** The title and the tree both ask an entry's condition, which should run once. */
  #conditions: Map<Branch, MaybeAsync<unknown>> | undefined;

  constructor(plan: readonly PlanNode[], findViewer: () => Viewer) {
    this.#plan = plan;
    this.#findViewer = findViewer;
  }

  load(): MaybeAsync<MenuTree> {
    return (this.#tree ??= after(this.#lay(), ({ branches, candidates }) => {
      const onTrail: TrailItems = new Map();
      for (const { chain } of candidates) for (const branch of chain) onTrail.set(branch, undefined);
      return after(this.#showAll(branches, onTrail), (entries) => ({
        entries,
        trail: markTrail(candidates, onTrail),
      }));
    }));
  }

  title(): MaybeAsync<string | undefined> {
    return after(this.#lay(), ({ candidates }) => this.#firstCaption(candidates));
  }

  #lay(): MaybeAsync<Layout> {
    if (this.#layout) return this.#layout;
    this.#viewer = this.#findViewer();
    return (this.#layout = after(expandMenu(this.#viewer, this.#plan), (branches) => ({
      branches,
      candidates: nearestEntries(branches, this.#viewer.page),
    })));
  }

  #firstCaption([candidate, ...others]: readonly Candidate[]): MaybeAsync<string | undefined> {
    if (!candidate) return undefined;
    const entry = candidate.chain.at(-1)!;
    const tests = [...candidate.chain.map((branch) => this.#holds(branch)), this.#mayEnter(entry)];
    return after(
      all(tests),
      (results) => (results.every(Boolean) && this.#caption(entry)) || this.#firstCaption(others),
    );
  }

  /** Starts every entry before it waits for any, so that async guards run together. */
  #showAll(branches: readonly Branch[], onTrail: TrailItems): MaybeAsync<MenuItem[]> {
    const items: MaybeAsync<MenuItem | undefined>[] = [];
    let isPending = false;
    for (const branch of branches) {
      const item = branch.entry.when
        ? after(this.#holds(branch), (holds) => (holds ? this.#show(branch, onTrail) : undefined))
        : this.#show(branch, onTrail);
      if (item) items.push(item);
      isPending ||= item instanceof Promise;
    }
    return isPending
      ? Promise.all(items).then((shown) => shown.filter((item) => !!item))
      : (items as MenuItem[]);
  }

  #show(branch: Branch, onTrail: TrailItems): MaybeAsync<MenuItem | undefined> {
    if (branch.fixed && !onTrail.has(branch))
      return branch.fixed.show(this.#viewer.gate, this.#viewer.prefix);
    const mayEnter = this.#mayEnter(branch);
    const entries = branch.children.length === 0 ? [] : this.#showAll(branch.children, onTrail);
    if (mayEnter instanceof Promise || entries instanceof Promise) {
      return Promise.all([mayEnter, entries]).then((settled) => this.#toVisible(branch, onTrail, ...settled));
    }
    return this.#toVisible(branch, onTrail, mayEnter, entries);
  }

  #toVisible(
    branch: Branch,
    onTrail: TrailItems,
    mayEnter: boolean,
    entries: MenuItem[],
  ): MaybeAsync<MenuItem | undefined> {
    const { entry, destination } = branch;
    const href = mayEnter ? this.#viewer.prefix + destination!.url : entry.href;
    if (href === undefined && entries.length === 0) return undefined;
    const caption = this.#caption(branch);
    if (caption === undefined) return undefined;
    const item = toItem(entry, caption, href, entries);
    if (onTrail.has(branch)) onTrail.set(branch, item);
    const { badge } = entry;
    if (!badge) return item;
    return after(typeof badge === "function" ? this.#call(badge) : badge, (value) => {
      if (value) item.badge = `${value}`;
      return item;
    });
  }

  #mayEnter({ destination }: Branch): MaybeAsync<boolean> {
    if (!destination) return false;
    const verdict = this.#viewer.gate.decideAll(destination.checks);
    return verdict instanceof Promise ? verdict.then(({ allowed }) => allowed) : verdict.allowed;
  }

  #holds(branch: Branch): MaybeAsync<unknown> {
    if (!branch.entry.when) return true;
    this.#conditions ??= new Map();
    if (!this.#conditions.has(branch)) this.#conditions.set(branch, this.#call(branch.entry.when));
    return this.#conditions.get(branch);
  }

  #caption({ entry: { caption } }: Branch): string | undefined {
    if (typeof caption === "string") return caption;
    try {
      return toCaption(caption(this.#viewer.input));
    } catch (error) {
      this.#viewer.report(error);
    }
  }

  /** The app's functions may throw; that hides what they were for, and is reported. */
  #call<T>(appFunction: (input: Viewer["input"]) => T | PromiseLike<T>): MaybeAsync<T | undefined> {
    return attempt<T | undefined>(
      () => appFunction(this.#viewer.input),
      (error) => void this.#viewer.report(error),
    );
  }
}

/** Captions often come from stored data, which the types cannot vouch for. */
function toCaption(value: unknown): string {
  if (typeof value === "string" || typeof value === "number") return `${value}`;
  if (value instanceof Promise) value.catch(() => {});
  throw new WaymarkError(
    "invalid-menu",
    `A menu entry's caption gave ${quote(value)}. Give text, and use a factory where that has to be awaited.`,
  );
}

function markTrail(candidates: readonly Candidate[], shown: TrailItems): MenuItem[] {
  for (const { chain, isPage } of candidates) {
    const trail = chain.map((branch) => shown.get(branch));
    const entry = trail.at(-1);
    if (entry?.href === undefined || !trail.every((item) => item !== undefined)) continue;
    for (const item of trail) item.active = true;
    entry.current = isPage ? "page" : "section";
    return trail;
  }
  return [];
}
