import { expect, test } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { agentFor, portalOn } from "../../test/portal-app.ts";

describeDatabases(({ demo }) => {
  test("dates follow the reader's region, and amounts keep the marks that they are read with", async () => {
    const agent = await agentFor(portalOn(await demo()), "member");
    for (const [wanted, date, amount] of [
      ["en-US,en;q=0.9", /since [A-Z][a-z]+ \d+, \d{4}/, /\d\.\d\d$/],
      ["en-GB,en;q=0.9", /since \d+ [A-Z][a-z]+ \d{4}/, /\d\.\d\d$/],
      ["fr,en-DE;q=0.9", /since \d+ [A-Z][a-z]+ \d{4}/, /\d\.\d\d$/],
      ["de-CH", /seit .*\d\d\.\d\d\.\d{4}/, /\d,\d\d\s€$/],
    ]) {
      const page = await agent.get("/members/1", { headers: { "Accept-Language": wanted } });
      expect(page.find("main").text, wanted).toMatch(date);
      expect(page.find("#balance").text, wanted).toMatch(amount);
    }
  });
});
