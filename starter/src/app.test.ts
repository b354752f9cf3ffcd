import { type Agent, crawl, createAgent, menuOf } from "koa-waymark/testing";
import { expect, test } from "vitest";
import { app } from "./app.ts";

async function signIn(agent: Agent, name: string) {
  const page = await agent.get("/sign-in");
  return page.submit("#sign-in", { name });
}

test("the menu shows the notes only to a user who is signed in", async () => {
  const captions = async (user?: string) => (await menuOf(app, { user })).entries.map((each) => each.caption);
  expect(await captions()).toEqual(["Home", "About", "Sign in"]);
  expect(await captions("Ada")).toEqual(["Home", "My notes", "About"]);
});

test("a visitor is asked to sign in", async () => {
  expect((await createAgent(app).get("/notes")).url).toBe("/sign-in");
});

test("a note is saved without JavaScript, and only its author sees it", async () => {
  const page = await signIn(createAgent(app), "Ada");
  const saved = await page.submit("#note", { text: "Buy ink" });
  expect(saved.find("#notes").text).toBe("Buy ink");

  const other = await signIn(createAgent(app), "Grace");
  expect(other.find("#notes").text).toBe("No notes yet.");
});

test("htmx gets only the fragments that changed", async () => {
  const page = await signIn(createAgent(app), "Edsger");
  const refused = await page.submit("#note", { text: " " }, { as: "htmx4" });
  expect(refused.status).toBe(422);
  expect(refused.fragment("editor").text).toContain("Fill in this field.");

  const saved = await page.submit("#note", { text: "Call Tony" }, { as: "htmx4" });
  expect(saved.fragment("notes").text).toBe("Call Tony");
  expect(saved.has("header")).toBe(false);
});

test("no link is dead or forbidden", async () => {
  const report = await crawl(app, { users: { visitor: null, ada: (agent) => signIn(agent, "Ada") } });
  expect(report.table["notes.list"]).toEqual({ visitor: 302, ada: 200 });
});
