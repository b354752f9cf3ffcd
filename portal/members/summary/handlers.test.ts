import { expect, test } from "vitest";
import { describeDatabases } from "../../../test/databases.ts";
import { agentFor, portalOn } from "../../../test/portal-app.ts";

const AS_HTMX = { as: "htmx4" };
const partOf = ({ fragments }, id) => fragments.find(({ target }) => target === id);

describeDatabases(({ demo }) => {
  test("the staff's fragments are empty for a member who asks for them", async () => {
    const app = portalOn(await demo());
    const [member, staff] = [await agentFor(app, "member"), await agentFor(app, "staff")];
    for (const [url, target] of [
      ["/members/1", "freezing"],
      ["/", "chart"],
      ["/", "frozen"],
    ]) {
      expect((await member.get(url, { ...AS_HTMX, target })).body, target).toBe("");
      expect((await staff.get(url, { ...AS_HTMX, target })).text, target).not.toBe("");
    }
  });

  test("the member's page reads the member once", async () => {
    let reads = 0;
    const db = (await demo()).withPlugin({
      transformQuery: ({ node }) => node,
      async transformResult({ result }) {
        if (result.rows.some((row) => "joinedAt" in row)) reads++;
        return result;
      },
    });
    const staff = await agentFor(portalOn(db), "staff");
    reads = 0;
    expect((await staff.get("/members/1")).has("#standing")).toBe(true);
    expect(reads).toBe(1);
  });

  test.for(["/members/1?waymark-live=1&", "/members/1/events?"])(
    "%s follows a booking and a freeze",
    async (start) => {
      const app = portalOn(await demo());
      const [member, staff] = [await agentFor(app, "member"), await agentFor(app, "staff")];
      const { src } = (await member.get("/members/1")).find("way-live").attributes;
      const [path, position] = src.split("&");
      expect(path).toBe("/members/1?waymark-live=1");
      await using stream = await member.listen(start + position, AS_HTMX);
      async function nextWith(id) {
        const event = await stream.next();
        return partOf(event, id) ? event : nextWith(id);
      }

      await staff.post("/members/1/transactions", { kind: "deposit", amount: "12.34" });
      expect(partOf(await nextWith("activity"), "activity").text).toContain("€12.34");

      await staff.request("PUT", "/members/1/frozen");
      const frozen = await nextWith("balance");
      expect(partOf(frozen, "balance").text).toContain("Frozen");
      expect(partOf(frozen, "menu").text).toMatch(/Summary ?Contact details/);
      expect([partOf(frozen, "booking-link").html, partOf(frozen, "freezing").html]).toEqual(["", ""]);
    },
  );
});
