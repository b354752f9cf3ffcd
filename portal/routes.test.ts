import { assertGuard, crawl, createAgent, guardsOf } from "koa-waymark/testing";
import { expect, test } from "vitest";
import { describeDatabases } from "../test/databases.ts";
import { agentFor, portalOn, signIn } from "../test/portal-app.ts";
import { signedIn, staff } from "./accounts/guards.ts";
import { staffOrSelf } from "./members/guards.ts";
import { transactionsPermitted } from "./transactions/guard.ts";

test("routes carry their guards", () => {
  const app = portalOn();
  for (const route of ["reports", "members.list", "members.add", "members.freeze", "members.unfreeze"])
    assertGuard(app, route, staff);
  for (const route of [
    "members.show",
    "members.balance",
    "members.activity",
    "members.events",
    "contact.save",
  ])
    assertGuard(app, route, staffOrSelf);
  for (const route of ["home", "events", "password.save"]) assertGuard(app, route, signedIn);
  assertGuard(app, "transactions", transactionsPermitted);
  expect(guardsOf(app, "POST /members/:id/transactions")).toEqual([
    "signed in",
    "staff or that member",
    "member exists",
    "transactions permitted",
  ]);
});

describeDatabases(({ demo }) => {
  test.for(["", "/fund/portal"])("no link is dead or forbidden under the base path %j", async (basePath) => {
    const accounts = ["member", "frozen", "both", "staff"];
    const users = Object.fromEntries(accounts.map((name) => [name, (agent) => signIn(agent, name)]));
    const { table, requests } = await crawl(portalOn(await demo(60), { basePath }), {
      users: { visitor: null, ...users },
    });
    const reached = (route) => Object.keys(table[route]).filter((user) => table[route][user] === 200);

    expect(table.home.visitor).toBe(302);
    expect(reached("about")).toEqual(["visitor", ...accounts]);
    for (const route of ["members.show", "contact", "statement"])
      expect(reached(route), route).toEqual(accounts);
    expect(reached("transactions")).toEqual(["member", "both", "staff"]);
    expect(reached("reports")).toEqual(["both", "staff"]);
    expect(requests.some(({ url }) => url.includes("after="))).toBe(true);
    expect(requests.filter(({ url }) => !url.startsWith(`${basePath}/`))).toEqual([]);
  });

  test("a typed address gets no further than a link", async () => {
    const app = portalOn(await demo());
    const agents = [createAgent(app), await agentFor(app, "member"), await agentFor(app, "staff")];
    const statuses = async (method, url) => {
      const answers = await Promise.all(agents.map((agent) => agent.request(method, url, { follow: false })));
      return answers.map(({ status }) => status);
    };
    for (const url of ["/members/1", "/members/1/fragments/balance", "/members/1/fragments/activity"])
      expect(await statuses("GET", url), url).toEqual([302, 200, 200]);
    for (const url of ["/members", "/reports", "/members/new", "/members/3", "/members/3/fragments/balance"])
      expect(await statuses("GET", url), url).toEqual([302, 403, 200]);
    // A member cannot learn which numbers are taken.
    expect(await statuses("GET", "/members/99")).toEqual([302, 403, 404]);
    expect(await statuses("POST", "/members/3/transactions")).toEqual([303, 403, 422]);
    expect(await statuses("PUT", "/members/1/frozen")).toEqual([303, 403, 303]);
  });
});
