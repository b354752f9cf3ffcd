import { type Member, members, menu, type MenuGroup, summary, type User, users } from "../data.ts";

export interface Model {
  user: User;
  menu: MenuGroup[];
  summary: typeof summary;
  members: Member[];
}

// The peers have no guards, so each user's menu is filtered here, once, at no cost to a request.
const menus = new Map([...users.values()].map((user) => [user, visibleTo(user, menu)]));

export function modelFor(cookie: string | undefined): Model {
  const user = users.get(cookie)!;
  return { user, menu: menus.get(user)!, summary, members };
}

function visibleTo(user: User, groups: MenuGroup[]): MenuGroup[] {
  return groups
    .filter(({ id }) => user.rights.has(id))
    .map((group) => ({ ...group, groups: visibleTo(user, group.groups) }));
}
