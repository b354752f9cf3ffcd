import { createAgent } from "koa-waymark/testing";
import { expect, test } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { agentFor, portalOn, signIn } from "../../test/portal-app.ts";
import { DEMO_PASSWORD } from "../demo/accounts.ts";

/** Where someone who has only a copy of these cookies ends up. */
async function landingWith(app, cookies) {
  const Cookie = Object.entries(cookies)
    .map((pair) => pair.join("="))
    .join("; ");
  return (await createAgent(app).get("/", { headers: { Cookie } })).url;
}

describeDatabases(({ demo }) => {
  test("a session is renewed at sign-in, and ended on the server at sign-out", async () => {
    const app = portalOn(await demo());
    const agent = await agentFor(app, "member");
    const first = agent.cookies;
    expect(await landingWith(app, first)).toBe("/");

    const home = await agent.post("/sign-in", { email: " Staff@Example.ORG ", password: DEMO_PASSWORD });
    expect(home.find("h1").text).toBe("Hello, Marta Okafor");
    const second = agent.cookies;
    expect([await landingWith(app, first), await landingWith(app, second)]).toEqual(["/sign-in", "/"]);

    const left = await home.submit("form[action$=sign-out]");
    expect(left.find("#flash").text).toBe("You have signed out.");
    expect(await landingWith(app, second)).toBe("/sign-in");
  });

  test.for(["", "/fund"])(
    "the cookie is for the portal's path, and hidden from scripts (%j)",
    async (basePath) => {
      const agent = createAgent(portalOn(await demo(), { basePath }), { follow: false });
      const cookies = (await signIn(agent, "member")).headers.getSetCookie();
      expect(cookies.find((each) => each.startsWith("session=")).split("; ")).toEqual(
        expect.arrayContaining([`path=${basePath || "/"}`, "samesite=lax", "httponly"]),
      );
    },
  );

  test("sign-in returns to the page that was asked for, and only ever to this site", async () => {
    const agent = createAgent(portalOn(await demo()));
    const url = "/members?q=%C3%89mile&frozen=true";
    expect((await signIn(agent, "staff", { url })).url).toBe(url);

    const elsewhere = [
      "https://other.invalid/",
      "//other.invalid",
      "/\\other.invalid",
      "/\t/other.invalid",
      "/.//other.invalid",
      "javascript:alert(1)",
    ];
    for (const next of elsewhere) {
      const again = await agent.get(`/sign-in?${new URLSearchParams({ next })}`, { follow: false });
      expect(again.location, next).toBe("/");
    }
    for (const Referer of ["https://other.invalid/", "http://127.0.0.1//other.invalid", "%", undefined]) {
      const switched = await agent.post(
        "/language",
        { language: "en" },
        { follow: false, headers: { Referer } },
      );
      expect(switched.location, Referer).toBe("/");
    }
    const credentials = { email: "staff@example.org", password: DEMO_PASSWORD };
    const sent = await agent.post("/sign-in?next=//other.invalid", credentials, { follow: false });
    expect([sent.status, sent.location]).toEqual([303, "/"]);
  });

  test("wrong passwords are slowed down, and an unknown address gets the same answers", async () => {
    const app = portalOn(await demo());
    async function tryOften(account) {
      const answers = [];
      for (const password of [..."abcde", DEMO_PASSWORD]) {
        const { status, text, headers } = await signIn(createAgent(app), account, { password });
        answers.push({ status, text: text.replace(/\d+ seconds?/, "…"), waits: headers.has("Retry-After") });
      }
      return answers;
    }
    const known = await tryOften("member");
    expect(known.map(({ status }) => status)).toEqual([422, 422, 422, 422, 422, 429]);
    expect(known.at(-1)).toMatchObject({ text: expect.stringContaining("Too many wrong"), waits: true });
    expect(await tryOften("nobody")).toEqual(known);
  });

  test("a new password ends the other sessions and every copy of this cookie, and replaces the old one", async () => {
    const app = portalOn(await demo());
    const [here, there] = [await agentFor(app, "member"), await agentFor(app, "member")];
    const password = " a new password ";
    const fields = { currentPassword: DEMO_PASSWORD, newPassword: password, repeatedPassword: password };
    const copy = here.cookies;
    expect((await (await here.get("/password")).submit("#password", fields)).url).toBe("/");
    expect([await landingWith(app, copy), await landingWith(app, here.cookies)]).toEqual(["/sign-in", "/"]);
    expect((await there.get("/")).url).toBe("/sign-in");
    expect((await signIn(there, "member")).status).toBe(422);
    expect((await signIn(there, "member", { password })).url).toBe("/");
  });
});
