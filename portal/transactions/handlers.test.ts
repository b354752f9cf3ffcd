import { expect, test } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { agentFor, portalOn } from "../../test/portal-app.ts";
import { balanceOf } from "./ledger.ts";

const PAGE = "/members/1/transactions";
const euros = (cents) => (cents / 100).toLocaleString("en", { style: "currency", currency: "EUR" });

describeDatabases(({ demo }) => {
  /** `change()` gives the cents by which the member's balance has moved. */
  async function account() {
    const db = await demo();
    const app = portalOn(db);
    const start = await balanceOf(db, 1);
    const change = async () => (await balanceOf(db, 1)) - start;
    return { app, start, change, agent: await agentFor(app, "member") };
  }

  test("amounts are read as the user's language writes them", async () => {
    const { agent, change } = await account();
    async function deposit(language, amount) {
      const before = await change();
      const headers = { "Accept-Language": language };
      const answer = await (await agent.get(PAGE, { headers })).submit("#book", { amount }, { headers });
      const booked = (await change()) - before;
      if (answer.status !== 422) return booked;
      expect([booked, answer.find("#book-amount").attributes.value]).toEqual([0, amount]);
      return answer.find("#book-amount--errors").text;
    }
    expect(await deposit("en", " 12.5 ")).toBe(1250);
    expect(await deposit("en", "1,234.50")).toBe(123_450);
    expect(await deposit("en", "€20")).toBe(2000);
    expect(await deposit("de-CH", "1.234,50")).toBe(123_450);
    expect(await deposit("de", "1.234")).toBe(123_400);
    expect(await deposit("de", "-5")).toContain("nicht negativ");
    expect(await deposit("en", "1.234")).toContain("ambiguous");
    expect(await deposit("en", "12,5")).toContain("The decimal mark is “.”");
    expect(await deposit("en", "1e3")).toContain("exponent");
    expect(await deposit("en", "9".repeat(30))).toContain("too large");
  });

  test.for(["htmx4", "htmx2"])(
    "one answer to %s updates the balance, the activity and the flash",
    async (as) => {
      const { agent, start } = await account();
      const answer = await (await agent.get(PAGE)).submit("#book", { amount: "7.77" }, { as });
      expect(answer.fragments.map(({ target }) => target)).toEqual([
        "booking",
        "balance",
        "activity",
        "flash",
      ]);
      expect(answer.fragment("balance").text).toBe(euros(start + 777));
      expect(answer.find("tbody tr").text).toContain("Deposit €7.77");
      expect(answer.fragment("flash").text).toBe("€7.77 has been deposited.");
      expect((await agent.get(PAGE)).find("#flash").text).toBe("");
    },
  );

  test("a form that is sent again books once", async () => {
    const { agent, change } = await account();
    const page = await agent.get(PAGE);
    const send = (amount) => page.submit("#book", { amount });
    const answers = [...(await Promise.all([send("5"), send("5")])), await send("5")];
    expect(answers.map(({ redirects }) => redirects[0].status)).toEqual([303, 303, 303]);
    expect(await change()).toBe(500);

    const other = await send("6");
    expect(other.text).toContain("This form has already booked €5.00.");
    await other.submit("#book");
    expect(await change()).toBe(1100);
  });

  test("parallel withdrawals never overdraw", async () => {
    const { agent, start, change } = await account();
    const cents = Math.floor(start / 3);
    const pages = await Promise.all(Array.from({ length: 8 }, () => agent.get(PAGE)));
    const answers = await Promise.all(
      pages.map((page) => page.submit("#book", { kind: "withdrawal", amount: euros(cents) })),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 200, 422, 422, 422, 422, 422]);
    expect(await change()).toBe(-3 * cents);
  });

  test("a frozen account gets the explanation, also for a form that was opened before", async () => {
    const { app, agent, change } = await account();
    const page = await agent.get(PAGE);
    await (await agentFor(app, "staff")).request("PUT", "/members/1/frozen");
    for (const answer of [await agent.get(PAGE), await page.submit("#book", { amount: "5" })]) {
      expect([answer.status, answer.find("h1").text]).toEqual([403, "Transactions not permitted"]);
      expect(answer.find("#menu").text).not.toContain("Deposit");
    }
    expect(await change()).toBe(0);
  });

  test("a post from another site books nothing", async () => {
    const { agent, change } = await account();
    const page = await agent.get(PAGE);
    const foreign = [
      { Origin: "https://other.invalid", "Sec-Fetch-Site": "cross-site" },
      { Origin: "https://other.invalid", "Sec-Fetch-Site": undefined },
    ];
    for (const as of ["plain", "htmx2", "htmx4", "turbo"]) {
      for (const headers of foreign)
        expect((await page.submit("#book", { amount: "5" }, { as, headers })).status, as).toBe(403);
    }
    expect(await change()).toBe(0);
  });
});
