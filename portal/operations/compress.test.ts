import { createAgent } from "koa-waymark/testing";
import { expect, test } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { agentFor, portalOn } from "../../test/portal-app.ts";

describeDatabases(({ demo }) => {
  test.for([
    ["gzip, deflate, br, zstd", "gzip"],
    ["br, gzip;q=0", "br"],
    ["identity", null],
  ])("a small page is whole for a client that accepts %s", async ([accepted, encoding]) => {
    const page = await createAgent(portalOn(await demo())).get("/help", {
      headers: { "Accept-Encoding": accepted },
    });
    expect(page.headers.get("Content-Encoding")).toBe(encoding);
    expect(page.headers.get("Vary")).toContain("Accept-Encoding");
    expect(page.body).toMatch(/<\/html>$/);
  });

  test("a streamed page is compressed too", async () => {
    const staff = await agentFor(portalOn(await demo(300)), "staff");
    const page = await staff.get("/reports?type=ledger", { headers: { "Accept-Encoding": "gzip" } });
    expect([page.headers.get("Content-Encoding"), page.headers.get("Content-Length")]).toEqual([
      "gzip",
      null,
    ]);
    expect(page.body).toMatch(/<\/html>$/);
  });
});
