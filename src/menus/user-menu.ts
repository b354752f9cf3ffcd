import { after, all, type MaybeAsync } from "../base/maybe-async.ts";
import { EntryAnswers, type MenuReader } from "./entry-answers.ts";
import { type Branch, expandMenu } from "./expand.ts";
import type { Menu, MenuItem, MenuTree } from "./menu-types.ts";
import { type Candidate, nearestEntries } from "./nearest.ts";
import type { PlanNode } from "./plan.ts";
import { type TrailItems, trailItemsFor, withTrail } from "./trail.ts";

interface Layout {
  readonly branches: readonly Branch[];
  readonly candidates: readonly Candidate[];
}

type Shown = MaybeAsync<MenuItem | undefined>;

const NO_ENTRIES: readonly MenuItem[] = Object.freeze([]);

/** Filters the app's menu for one user and page. */
export class UserMenu implements Menu {
  readonly #plan: readonly PlanNode[];
  readonly #findReader: () => MenuReader;
  #answers!: EntryAnswers;
  #prefix = "";
  #layout: MaybeAsync<Layout> | undefined;
  #tree: MaybeAsync<MenuTree> | undefined;

  constructor(plan: readonly PlanNode[], findReader: () => MenuReader) {
    this.#plan = plan;
    this.#findReader = findReader;
  }

  load(): MaybeAsync<MenuTree> {
    return (this.#tree ??= after(this.#lay(), ({ branches, candidates }) => {
      const onTrail = trailItemsFor(candidates);
      return after(this.#showAll(branches, onTrail), (entries) => withTrail(entries, candidates, onTrail));
    }));
  }

  title(): MaybeAsync<string | undefined> {
    return after(this.#lay(), ({ candidates }) => this.#firstCaption(candidates));
  }

  #lay(): MaybeAsync<Layout> {
    if (this.#layout) return this.#layout;
    const reader = this.#findReader();
    this.#answers = new EntryAnswers(reader);
    this.#prefix = reader.prefix;
    return (this.#layout = after(expandMenu(reader, this.#plan), (branches) => ({
      branches,
      candidates: nearestEntries(branches, reader.page),
    })));
  }

  #firstCaption([candidate, ...others]: readonly Candidate[]): MaybeAsync<string | undefined> {
    if (!candidate) return undefined;
    const answers = this.#answers;
    const entry = candidate.chain.at(-1)!;
    const tests = [...candidate.chain.map((branch) => answers.holds(branch)), answers.mayEnter(entry)];
    return after(
      all(tests),
      (results) => (results.every(Boolean) && answers.caption(entry)) || this.#firstCaption(others),
    );
  }

  /** Starts every entry before it waits for any, so that async guards run together. */
  #showAll(branches: readonly Branch[], trailItems: TrailItems | undefined): MaybeAsync<MenuItem[]> {
    const items: Shown[] = [];
    let isPending = false;
    for (const branch of branches) {
      const onTrail = trailItems?.has(branch) ? trailItems : undefined;
      const shown = branch.entry.when ? this.#showIfHolds(branch, onTrail) : this.#show(branch, onTrail);
      const item = onTrail ? noted(shown, branch, onTrail) : shown;
      if (item) items.push(item);
      isPending ||= item instanceof Promise;
    }
    return isPending
      ? Promise.all(items).then((shown) => shown.filter((item) => !!item))
      : (items as MenuItem[]);
  }

  #showIfHolds(branch: Branch, onTrail: TrailItems | undefined): Shown {
    return after(this.#answers.holds(branch), (holds) => (holds ? this.#show(branch, onTrail) : undefined));
  }

  #show(branch: Branch, onTrail: TrailItems | undefined): Shown {
    const mayEnter = this.#answers.mayEnter(branch);
    const entries = branch.children.length === 0 ? NO_ENTRIES : this.#showAll(branch.children, onTrail);
    if (mayEnter instanceof Promise || entries instanceof Promise)
      return Promise.all([mayEnter, entries]).then((settled) => this.#toItem(branch, ...settled));
    return this.#toItem(branch, mayEnter, entries);
  }

  /** The rule: an entry shows if it has a link that this user may follow, or an entry below it that shows. */
  #toItem(branch: Branch, mayEnter: boolean, entries: readonly MenuItem[]): Shown {
    const prefix = mayEnter ? this.#prefix : branch.entry.href === undefined ? undefined : "";
    if (prefix === undefined && entries.length === 0) return undefined;
    const caption = this.#answers.caption(branch);
    if (caption === undefined) return undefined;
    const badge = this.#answers.badge(branch);
    if (badge instanceof Promise)
      return badge.then((text) => branch.items.make(caption, prefix, text, entries));
    return branch.items.make(caption, prefix, badge, entries);
  }
}

function noted(shown: Shown, branch: Branch, onTrail: TrailItems): Shown {
  return after(shown, (item) => {
    onTrail.set(branch, item);
    return item;
  });
}
