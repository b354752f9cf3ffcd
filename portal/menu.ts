// Who sees an entry is not decided here: each shows exactly when its route's guards would let the user in.
import type { MenuEntry, MenuFactory, MenuInput, MessageKey } from "koa-waymark";
import { member, self, staffOrSelf } from "./members/guards.ts";
import { countFrozen } from "./members/summary/freeze.ts";

const text =
  (key: MessageKey) =>
  ({ t }: MenuInput): string =>
    t(key);

function accountPages(id: number): MenuEntry[] {
  return [
    { caption: text("menu.summary"), to: "members.show", params: { id } },
    { caption: text("menu.transactions"), to: "transactions", params: { id } },
    { caption: text("menu.contact"), to: "contact", params: { id } },
  ];
}

const ownAccount: MenuFactory = ({ state: { user } }) =>
  user?.memberId
    ? { name: "member-menu", caption: text("menu.member"), entries: accountPages(user.memberId) }
    : null;

const viewedMember: MenuFactory = async ({ params, ask }) => {
  const isSomeoneElse = params.id !== undefined && (await ask(staffOrSelf)) && !(await ask(self));
  const viewed = isSomeoneElse ? await ask(member) : undefined;
  return viewed && { name: "viewed-member-menu", caption: viewed.name, entries: accountPages(viewed.id) };
};

const staffMenu: MenuEntry = {
  name: "staff-menu",
  caption: text("menu.staff"),
  entries: [
    {
      name: "members-menu",
      caption: text("menu.members"),
      entries: [
        { caption: text("menu.allMembers"), to: "members.list" },
        {
          caption: text("menu.frozen"),
          to: "members.list",
          query: { frozen: true },
          badge: ({ state }) => countFrozen(state.db),
        },
        { caption: text("menu.addMember"), to: "members.new" },
      ],
    },
    {
      name: "reports-menu",
      caption: text("menu.reports"),
      entries: [
        { caption: text("reports.monthly"), to: "reports" },
        {
          name: "lists-menu",
          caption: text("menu.lists"),
          entries: [
            { caption: text("reports.balances"), to: "reports", query: { type: "balances" } },
            { caption: text("reports.ledger"), to: "reports", query: { type: "ledger" } },
          ],
        },
      ],
    },
  ],
};

const bothRoles: MenuFactory = ({ state: { user } }) =>
  user?.staff && user.memberId
    ? {
        name: "cross-role-menu",
        caption: text("menu.both"),
        entries: [{ caption: text("menu.ownEntry"), to: "members.list", query: { q: `${user.memberId}` } }],
      }
    : null;

export const menu: MenuEntry = [
  { caption: text("menu.home"), to: "home" },
  { caption: text("signIn.title"), to: "sign-in", when: ({ state }) => !state.user },
  viewedMember,
  ownAccount,
  staffMenu,
  bothRoles,
  {
    name: "general-menu",
    caption: text("menu.general"),
    entries: [
      { caption: text("password.title"), to: "password" },
      { caption: text("help.title"), to: "help" },
      { caption: text("about.title"), to: "about" },
    ],
  },
];
