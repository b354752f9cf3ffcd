import { createAgent } from "koa-waymark/testing";
import { expect, test } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { agentFor, portalOn } from "../../test/portal-app.ts";

const BAD_TEXTS = ["%", "%E0%A4%A", "%00", "a%00b", "a%00@b", "%ED%A0%80", "%0D%0A", "x".repeat(3000)];
const BAD_IDS = ["abc", "0", "-1", "01", "1.0", "1e3", "2147483648", "9".repeat(15), "9".repeat(40)];
const FORM = { "Content-Type": "application/x-www-form-urlencoded" };

describeDatabases(({ demo }) => {
  test("a bad id is a 4xx", async () => {
    const agent = await agentFor(portalOn(await demo()), "staff");
    for (const id of [...BAD_IDS, ...BAD_TEXTS]) {
      for (const url of [`/members/${id}`, `/members/${id}/transactions`, `/statements/${id}`, `/${id}`])
        expect([400, 403, 404], url).toContain((await agent.get(url)).status);
    }
  });

  test("a bad query is ignored or refused", async () => {
    const agent = await agentFor(portalOn(await demo()), "staff");
    const starts = [
      ...["q", "letter", "frozen", "after", "before", "q=a&q", "q[a]"].map((name) => `/members?${name}=`),
      ...["/members?", "/reports?type=", "/reports?format=", "/sign-in?next=/help?", "/help?"],
      "/statements/1?expires=1&signature=",
    ];
    for (const url of starts.flatMap((start) => [...BAD_TEXTS, "9".repeat(15)].map((text) => start + text))) {
      const answer = await agent.get(url);
      expect(answer.status, url).toBeLessThan(500);
      // A loader that fails after the shell cannot change the status.
      expect(answer.has(".way-fragment-error"), url).toBe(false);
    }
    expect((await agent.get(`/members?q=${"x".repeat(20_000)}`)).status).toBe(431);
  });

  test("a bad field is stored or refused", async () => {
    const agent = await agentFor(portalOn(await demo()), "staff");
    const contact = "email=a@example.org&address.country=DE&channel=post&version=1&name=A";
    const forms = [
      ["/sign-in", "password=a&email="],
      ["/language", "language="],
      ["/members/new", "password=short&email=new@example.org&name="],
      ["/members/1/contact", contact],
      ["/members/3/contact", `${contact}&notes=`],
      ["/members/1/transactions", "kind=deposit&amount="],
      ["/members/1/transactions", "kind=deposit&amount=1&key="],
    ];
    for (const [url, start] of forms) {
      for (const text of BAD_TEXTS) {
        const { status } = await agent.request("POST", url, { body: start + text, headers: FORM });
        expect(status, `${url} ${start}${text}`).toBeLessThan(500);
      }
    }
  });

  test("a broken cookie counts as none", async () => {
    const app = portalOn(await demo());
    for (const name of ["session", "session.sig", "language", "waymark-flash"]) {
      for (const value of [...BAD_TEXTS, '"', "e30=", "__proto__"]) {
        const headers = { Cookie: `${name}=${value}; session.sig=x` };
        const { status, url } = await createAgent(app).get("/", { headers });
        expect([status, url], headers.Cookie).toEqual([200, "/sign-in"]);
      }
    }
  });
});
