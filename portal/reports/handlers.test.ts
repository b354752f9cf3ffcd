import { expect, test } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { agentFor, portalOn } from "../../test/portal-app.ts";
import { readXml } from "../../test/xml.ts";

describeDatabases(({ demo }) => {
  test.for([
    ["monthly", "depositCents month withdrawalCents"],
    ["balances", "balanceCents frozen id name"],
    ["ledger", "amountCents balanceAfterCents bookedAt id kind memberId name"],
  ])("the %s report has the same rows as a page, JSON and XML", async ([type, columns]) => {
    const agent = await agentFor(portalOn(await demo(20)), "staff");
    const page = await agent.get(`/reports?type=${type}`);
    const { rows, ...rest } = (await page.click("[download$=json]")).json();
    expect(rest).toEqual({ type });
    expect(Object.keys(rows[0]).sort().join(" ")).toBe(columns);
    expect(page.findAll("tbody tr")).toHaveLength(rows.length);

    const { body } = await page.click("[download$=xml]");
    expect(readXml(body).names).toBe(
      [...columns.split(" "), "response", "item", "rows", "type"].sort().join(" "),
    );
    expect(body.match(/<item>/g)).toHaveLength(rows.length);
  });

  test.for([
    ["monthly", "Monatssummen", /^Monat;Einzahlungen;Abhebungen\r\n\d{4}-\d\d;[\d,]+;[\d,]+\r\n/],
    ["balances", "Kontost", /^Nr\.;Name;Kontostand\r\n1;Émile Lefèvre;[\d,]+\r\n/],
    ["ledger", "Journal", /^Datum;Nr\.;Name;Art;Betrag\r\n[\d-]+ [\d:]+;\d+;[^;]+;Einzahlung;[\d,]+\r\n/],
  ])("the %s report is a spreadsheet in the reader's language", async ([type, name, start]) => {
    const agent = await agentFor(portalOn(await demo(20)), "staff");
    const page = await agent.get(`/reports?type=${type}`);
    const { href } = page.find("[download$=csv]").attributes;
    const { body, headers } = await agent.get(href, { headers: { "Accept-Language": "de" } });
    expect(headers.get("content-disposition")).toContain(`attachment; filename="${name}`);
    expect(body.trimStart()).toMatch(start);
    expect(body.trim().split("\r\n")).toHaveLength(page.findAll("tbody tr").length + 1);
  });

  test("a booking at midnight UTC keeps its time in the spreadsheet", async () => {
    const db = await demo();
    const { id: _, ...entry } = await db.selectFrom("ledger").selectAll().executeTakeFirstOrThrow();
    await db
      .insertInto("ledger")
      .values({ ...entry, keyHash: null, bookedAt: "2026-12-18T00:00:00.000Z" })
      .execute();
    const page = await (await agentFor(portalOn(db), "staff")).get("/reports?type=ledger");
    expect((await page.click("[download$=csv]")).body).toContain("\r\n2026-12-18 01:00:00,");
  });

  test("an unknown report is a 404 that names the others", async () => {
    const answer = await (await agentFor(portalOn(await demo()), "staff")).get("/reports?type=weekly");
    expect([answer.status, answer.text]).toEqual([
      404,
      expect.stringContaining("monthly, balances and ledger"),
    ]);
  });
});
