import { createRenderer } from "koa-waymark";
import { expect, test } from "vitest";
import { agentFor } from "./agents.ts";
import { options } from "./app.ts";
import { writeReminder } from "./mail.ts";
import EditPage from "./views/edit-page.marko";

test("a renderer that was given to waymark() has the app's messages, defaults and absolute links", async () => {
  const mail = await agentFor().get("/reminder");
  expect([mail.find("h1").text, mail.find("#postscript").text]).toEqual(["Hallo Ada", "Bring it clean"]);
  expect(mail.findAll("a").map((link) => link.attributes.href)).toEqual([
    "https://shed.example/tools/2",
    "https://shed.example/towns/ulm/search",
  ]);
  expect(mail.has("script")).toBe(false);
});

test("a renderer works without an app, in the first bundle or the nearest", async () => {
  const renderer = createRenderer(options);
  expect(await writeReminder(renderer)).toContain("Dear Ada");
  expect(await writeReminder(renderer, "zh-TW")).toContain("Ada 您好");
});

test("it rejects for a broken link, and for a tag that needs a request", async () => {
  const renderer = createRenderer(options);
  await expect(writeReminder(renderer, "en", Number.NaN)).rejects.toMatchObject({ code: "invalid-value" });
  await expect(renderer.render(EditPage)).rejects.toMatchObject({ code: "outside-waymark" });
});
