// What every server shows: a three-level menu of 60 links, a summary, and 100 rows with a link each.

export interface MenuGroup {
  id: string;
  caption: string;
  pages: { name: string; path: string; caption: string }[];
  groups: MenuGroup[];
}

export interface User {
  name: string;
  /** The ids of the groups whose pages this user may open. */
  rights: Set<string>;
}

const SURNAMES = ["Lefèvre", "O'Rourke", "Okafor", "Lindqvist", "Müller", "Tanaka", "Smith & Sons", "Novak"];
const GIVEN_NAMES = ["Ada", "Émile", "Marta", "Søren", "Priya", "Tom", "Inès"];

export const members = Array.from({ length: 100 }, (_, i) => ({
  id: 1000 + i,
  name: `${GIVEN_NAMES[i % GIVEN_NAMES.length]} ${SURNAMES[i % SURNAMES.length]}`,
  email: `member${1000 + i}@example.org`,
  balance: `${(i * 7919) % 10_000}.${10 + (i % 90)}`,
}));

export type Member = (typeof members)[number];

export const summary = { count: members.length, newest: members.at(-1)!.name };

export const menu = ["sales", "people", "funds"].map((area) =>
  group(
    area,
    ["plans", "files"].map((part) => group(`${area}-${part}`, [group(`${area}-${part}-old`, [])])),
  ),
);

// The page is in its own menu, so Waymark has a trail to mark.
menu[1]!.groups[0]!.pages[0] = { name: "members.list", path: "/members", caption: "Members" };

export const groups = flatten(menu);

/** By their session cookie. They see 60, 56, 52 and 48 links. */
export const users = new Map<string | undefined, User>(
  ["Admin", "Manager", "Clerk", "Auditor"].map((name, rank) => {
    const withheld = groups.filter(({ id }) => id.endsWith("-old")).slice(rank, rank * 2);
    const rights = new Set(groups.filter((each) => !withheld.includes(each)).map(({ id }) => id));
    return [`session=${rank}`, { name, rights }];
  }),
);

/** Besides the page's own two routes, each server has these: the rest of the menu's, and as many more as it takes. */
export function otherRoutes(count = 100): { name: string; path: string; right: string }[] {
  const inMenu = groups
    .flatMap(({ id, pages }) => pages.map((page) => ({ ...page, right: id })))
    .filter(({ name }) => name !== "members.list");
  const more = Array.from({ length: count - inMenu.length }, (_, i) => ({
    name: `records${i}.show`,
    path: `/records${i}/:id`,
    right: groups[i % groups.length]!.id,
  }));
  return [...inMenu, ...more];
}

function group(id: string, inner: MenuGroup[]): MenuGroup {
  const caption = id[0]!.toUpperCase() + id.slice(1).replaceAll("-", " ");
  const pages = ["Overview", "Search", "Reports", "Settings"].map((page) => ({
    name: `${id}.${page.toLowerCase()}`,
    path: `/${id.replaceAll("-", "/")}/${page.toLowerCase()}`,
    caption: page,
  }));
  return { id, caption, pages, groups: inner };
}

function flatten(tree: MenuGroup[]): MenuGroup[] {
  return tree.flatMap((each) => [each, ...flatten(each.groups)]);
}
