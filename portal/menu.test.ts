import { menuOf } from "koa-waymark/testing";
import { expect, test } from "vitest";
import { describeDatabases } from "../test/databases.ts";
import { portalOn } from "../test/portal-app.ts";
import { DEMO_ACCOUNTS } from "./demo/accounts.ts";

/** A link as its caption, and a menu as `{ caption: entries }`. */
const outline = (entries) =>
  entries.map(({ caption, entries }) => (entries.length ? { [caption]: outline(entries) } : caption));

const ACCOUNT = ["Summary", "Deposit or withdraw", "Contact details"];
const FROZEN_ACCOUNT = ["Summary", "Contact details"];
const GENERAL = { General: ["Change password", "Help", "About"] };
const STAFF = {
  Staff: [
    { Members: ["All members", "Frozen accounts", "Add a member"] },
    { Reports: ["Monthly totals", { "Full lists": ["Balances", "Ledger"] }] },
  ],
};
const BOTH = { "Staff and member": ["My entry in the list"] };

describeDatabases(({ demo }) => {
  async function menus() {
    const db = await demo();
    const app = portalOn(db);
    return (account, options) => {
      const user = DEMO_ACCOUNTS.find(({ email }) => email === `${account}@example.org`);
      return menuOf(app, { db, user }, options);
    };
  }

  test("each account has its own menu", async () => {
    const menu = await menus();
    const of = async (account) => outline((await menu(account)).entries);
    expect(await of("nobody")).toEqual(["Sign in", { General: ["Help", "About"] }]);
    expect(await of("member")).toEqual(["Home", { "My account": ACCOUNT }, GENERAL]);
    expect(await of("frozen")).toEqual(["Home", { "My account": FROZEN_ACCOUNT }, GENERAL]);
    expect(await of("staff")).toEqual(["Home", STAFF, GENERAL]);
    expect(await of("both")).toEqual(["Home", { "My account": ACCOUNT }, STAFF, BOTH, GENERAL]);
  });

  test("the viewed member has a menu only if that is someone else, whom the user may see", async () => {
    const menu = await menus();
    const viewed = async (account, page) =>
      outline((await menu(account, { page })).entries.filter(({ name }) => name === "viewed-member-menu"));
    expect(await viewed("both", "/members/1")).toEqual([{ "Émile Lefèvre": ACCOUNT }]);
    expect(await viewed("staff", "/members/2/contact")).toEqual([{ "Siobhán O’Rourke": FROZEN_ACCOUNT }]);
    expect(await viewed("both", "/members/3")).toEqual([]);
    expect(await viewed("member", "/members/3")).toEqual([]);
    expect(await viewed("nobody", "/statements/1")).toEqual([]);
    expect(await viewed("staff", "/members/99")).toEqual([]);
  });

  test("the trail follows the query, in the user's language", async () => {
    const menu = await menus();
    const trail = async (page, locale) =>
      (await menu("staff", { page, locale })).trail.map(({ caption, badge }) =>
        [caption, badge ?? []].flat(),
      );
    expect(await trail("/members?frozen=true&letter=S")).toEqual([
      ["Staff"],
      ["Members"],
      ["Frozen accounts", "1"],
    ]);
    expect((await trail("/reports?type=ledger", "de")).flat().slice(0, 3)).toEqual([
      "Verwaltung",
      "Berichte",
      "Gesamtlisten",
    ]);
  });
});
