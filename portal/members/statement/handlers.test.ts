import { createAgent } from "koa-waymark/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { describeDatabases } from "../../../test/databases.ts";
import { agentFor, portalOn } from "../../../test/portal-app.ts";

describeDatabases(({ demo }) => {
  test("a signed link opens one statement for an hour, without a sign-in", async () => {
    const app = portalOn(await demo());
    const page = await (await agentFor(app, "member")).get("/members/1");
    const { href } = page.find("a[href*=statements]").attributes;
    const visitor = createAgent(app);
    const statement = await visitor.get(href);
    expect(statement.find("h1").text).toBe("Statement for Émile Lefèvre");
    expect(statement.find("#balance").text).toBe(page.find("#balance").text);

    for (const url of ["/statements/1", href.replace("/1?", "/3?"), href.slice(0, -1), `${href}&a=1`])
      expect((await visitor.get(url)).status, url).toBe(403);
    onTestFinished(() => vi.useRealTimers());
    vi.setSystemTime(Date.now() + 61 * 60_000);
    expect((await visitor.get(href)).status).toBe(403);
  });

  test("a statement's language can be switched", async () => {
    const app = portalOn(await demo(), { basePath: "/fund" });
    const page = await (await agentFor(app, "member")).get("/members/1");
    const statement = await createAgent(app).get(page.find("a[href*=statements]").attributes.href);
    const german = await statement.submit("form[action$=language]");
    expect([german.status, german.find("html").attributes.lang]).toEqual([200, "de"]);
  });
});
