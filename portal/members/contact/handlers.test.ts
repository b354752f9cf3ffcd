import { expect, test } from "vitest";
import { describeDatabases } from "../../../test/databases.ts";
import { agentFor, portalOn } from "../../../test/portal-app.ts";

describeDatabases(({ demo }) => {
  test("the contact form, saved as it is shown, changes nothing", async () => {
    const agent = await agentFor(portalOn(await demo()), "member");
    const before = await agent.get("/members/1/contact");
    expect((await before.submit("#contact")).url).toBe("/members/1");
    const fields = (page) => page.findAll("#contact .fields").map(({ html }) => html);
    expect(fields(await agent.get("/members/1/contact"))).toEqual(fields(before));
  });
});
