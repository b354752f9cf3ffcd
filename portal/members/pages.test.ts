import { expect, test } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { agentFor, portalOn } from "../../test/portal-app.ts";
import { readXml } from "../../test/xml.ts";

const keys = (object) => Object.keys(object).sort().join(" ");
const accepting = (type) => ({ headers: { Accept: `application/${type}` } });

describeDatabases(({ demo }) => {
  test("JSON and XML hold only the named keys", async () => {
    const agent = await agentFor(portalOn(await demo(30)), "staff");
    const json = async (url) => (await agent.get(url, accepting("json"))).json();
    const xml = async (url) => readXml((await agent.get(url, accepting("xml"))).body).names;

    const list = await json("/members");
    expect([keys(list), keys(list.members[0])]).toEqual([
      "members next",
      "balanceCents email frozen id name",
    ]);
    expect((await json(`/members?after=${list.next}`)).members).toHaveLength(5);
    const member = await json("/members/1");
    expect(keys(member)).toBe("activity balanceCents email frozen id joinedAt name");
    expect(keys(member.activity[0])).toBe("amountCents balanceAfterCents bookedAt id kind");

    expect(await xml("/members")).toBe("balanceCents email frozen id item members name next response");
    expect(await xml("/members/1")).toBe(
      "activity amountCents balanceAfterCents balanceCents bookedAt email frozen id item joinedAt kind name response",
    );
    expect((await agent.get("/members/1/contact", accepting("json"))).status).toBe(406);
  });

  test.for([`<b id="x">O'Hara</b> &amp; {name} \${1} ]]>`, "ليلى 王 👋 </title></template>"])(
    "the name %s stays text",
    async (name) => {
      const agent = await agentFor(portalOn(await demo()), "both");
      const notes = `</textarea>${name}`;
      const saved = await (await agent.get("/members/3/contact")).submit("#contact", { name, notes });
      expect([saved.find("h1").text, saved.find("header bdi").text]).toEqual([name, name]);
      expect(saved.find("title").text).toBe(`${name} · Waymark Savings`);

      const form = await agent.get("/members/3/contact");
      expect([form.find("#contact-name").attributes.value, form.find("textarea").text]).toEqual([
        name,
        notes,
      ]);
      const frozen = await saved.submit("#standing", {}, { as: "htmx4" });
      expect(frozen.fragment("flash").text).toBe(`The account of ${name} is frozen.`);
      for (const url of ["/", "/members", "/reports?type=balances", "/members/3/transactions"])
        expect((await agent.get(url)).find("main").text, url).toContain(name);
      const sought = await agent.get(`/members?${new URLSearchParams({ q: `zz ${name}` })}`);
      expect(sought.find("#paging .empty:not([hidden])").text).toBe(`No member matches “zz ${name}”.`);
      expect((await agent.get("/members/3", accepting("json"))).json().name).toBe(name);
      expect(readXml((await agent.get("/members/3", accepting("xml"))).body).texts).toContain(name);
    },
  );

  test("pages without an interactive tag send no values to the browser", async () => {
    const agent = await agentFor(portalOn(await demo()), "staff");
    for (const url of ["/members/1/contact", "/reports?type=balances", "/reports?type=ledger", "/password"]) {
      const page = await agent.get(url);
      expect([page.status, page.findAll("script").map(({ html }) => html)], url).toEqual([200, []]);
    }
  });
});
