import { quote } from "../base/error-wording.ts";
import { toError } from "../base/report.ts";
import type { MenuReader } from "../menus/entry-answers.ts";
import { type Branch, expandMenu } from "../menus/expand.ts";
import type { MenuInput, MenuItem } from "../menus/menu-types.ts";
import { itemMakerFor, type PlanNode } from "../menus/plan.ts";
import { UserMenu } from "../menus/user-menu.ts";

export interface Explained {
  readonly caption: string;
  readonly depth: number;
  readonly url: string | undefined;
  readonly isShown: boolean;
  /** What hid it, or took the link from its heading. */
  readonly reason: string | undefined;
}

/** A branch whose functions tell what happened when the real menu ran them. */
interface Watched extends Branch {
  readonly children: readonly Watched[];
  readonly seen: { reason?: string };
}

/** Every entry of the menu for one user and page, hidden ones too. `UserMenu` decides; this only watches. */
export async function explainMenu(viewer: MenuReader, plan: readonly PlanNode[]): Promise<Explained[]> {
  let count = 0;
  const watch = (branch: Branch): Watched => {
    const seen: Watched["seen"] = {};
    // A number in place of the badge tells which branch an item came from.
    const entry = { ...branch.entry, ...watchedFunctions(branch, seen), badge: `${++count}` };
    return {
      ...branch,
      entry,
      seen,
      isComplete: true,
      items: itemMakerFor(entry, branch.destination, false),
      children: branch.children.map(watch),
    };
  };
  const branches = (await expandMenu(viewer, plan)).map(watch);
  const flatten = (items: readonly MenuItem[]): MenuItem[] =>
    items.flatMap((item) => [item, ...flatten(item.entries)]);
  const { entries } = await new UserMenu(branches, () => viewer).load();
  const shown = new Set<unknown>(flatten(entries).map(({ badge }) => badge));

  const explained: Explained[] = [];
  const explain = async (branch: Watched, depth: number, hiddenAbove: string | undefined): Promise<void> => {
    const { entry, destination, seen } = branch;
    const isShown = shown.has(entry.badge);
    const cause = hiddenAbove ?? seen.reason;
    const reason =
      cause ?? (await refusalOf(viewer, branch)) ?? (isShown ? undefined : "none of its entries is shown");
    const caption = captionOf(viewer, branch);
    explained.push({
      caption,
      depth,
      url: destination ? viewer.prefix + destination.url : entry.href,
      isShown,
      reason,
    });
    for (const child of branch.children)
      await explain(child, depth + 1, hiddenAbove ?? (cause && `${quote(caption)} is hidden`));
  };
  for (const branch of branches) await explain(branch, 0, undefined);
  return explained;
}

function watchedFunctions(
  { entry: { when, caption } }: Branch,
  seen: Watched["seen"],
): Partial<Branch["entry"]> {
  const failed = (what: string, error: unknown): never => {
    seen.reason = `its ${what} threw ${toError(error)}`;
    throw error;
  };
  return {
    async when(input: MenuInput) {
      try {
        if (!when || (await when(input))) return true;
        seen.reason = `its condition is false: ${when}`;
      } catch (error) {
        failed("condition", error);
      }
    },
    caption(input: MenuInput) {
      try {
        return typeof caption === "string" ? caption : caption(input);
      } catch (error) {
        return failed("caption", error);
      }
    },
  };
}

/** The gate remembers its verdicts, so this runs no guard again. */
async function refusalOf({ gate }: MenuReader, { entry, destination }: Branch): Promise<string | undefined> {
  if (!destination) return entry.to === undefined ? undefined : "its link cannot be built";
  const verdict = await gate.decideAll(destination.checks);
  if (verdict.allowed) return undefined;
  return `the guard ${quote(verdict.by.name)} ${verdict.error ? `threw ${verdict.error}` : "refuses"}`;
}

/** A hidden entry's caption may need what this user lacks. */
function captionOf({ input }: MenuReader, { entry: { caption, name, to } }: Branch): string {
  try {
    return typeof caption === "string" ? caption : caption(input);
  } catch {
    return name ?? (typeof to === "string" ? to : "?");
  }
}
