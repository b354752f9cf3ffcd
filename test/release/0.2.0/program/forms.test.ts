import type { Answer, Fields } from "koa-waymark/testing";
import { expect, test } from "vitest";
import { agentFor, textsOf } from "./agents.ts";

async function press(button: string, fields: Fields = {}): Promise<Answer> {
  return (await agentFor().get("/loan")).submit("#loan", fields, { button });
}

const sentTo = (answer: Answer) => JSON.parse(answer.headers.get("X-Sent")!);
const toolsIn = (page: Answer) =>
  page.findAll("input[name$='.tool']").map((field) => field.attributes.value ?? "");

test("a row is added and removed without validation, and the text stays", async () => {
  const added = await press("#add", { name: "A" });
  expect([added.status, toolsIn(added)]).toEqual([422, ["Axe", ""]]);
  expect(sentTo(added)).toMatchObject({
    redrawn: true,
    errors: 0,
    draft: { name: "A", items: [{ tool: "Axe", count: 2 }] },
  });
  expect(added.find("#loan-name").attributes.value).toBe("A");
  expect(toolsIn(await added.submit("#loan", { "items[1].tool": "Rake" }, { button: ".remove" }))).toEqual([
    "Rake",
  ]);

  const untouched = await added.submit("#loan", { name: "Ada" }, { button: "#borrow" });
  expect(untouched.json()).toMatchObject({ values: { items: [{ tool: "Axe" }] } });
});

test("a field with redraw has a button for a browser without JavaScript", async () => {
  const page = await press("#area button", { area: "wood" });
  expect(sentTo(page)).toMatchObject({ redrawn: true, draft: { area: "wood" } });
  expect(textsOf(page, "#loan-shelf option")).toEqual(expect.arrayContaining(["Bench", "Wall"]));
  expect(page.find("#area").html).toContain("Show");
});

test("<way-redraw> asks for the form again, and can set a field first", async () => {
  expect(sentTo(await press("#again"))).toMatchObject({ redrawn: true, draft: { step: 1 } });
  const page = await press("#next");
  expect([page.status, sentTo(page).draft.step, page.find("[name=step]").attributes.value]).toEqual([
    422,
    2,
    "2",
  ]);
});

test("an invalid form has a draft too, without what cannot be read", async () => {
  const { draft, redrawn, errors } = sentTo(await press("#borrow", { name: "A", "items[0].count": "many" }));
  expect([draft.name, draft.items[0].tool, redrawn, errors]).toEqual(["A", "Axe", false, 2]);
  expect(draft.items[0].count).not.toBe("many");
});

test("a <way-button> in a form sends it to its own route, with the fields that are tied to it", async () => {
  expect((await press("#reserve")).json()).toMatchObject({
    path: "/reservation",
    values: { name: "Ada", extras: ["ladder"] },
  });
});

test.for(["/receipt", "/receipt?folder=1"])("%s reads an upload from a temporary file", async (url) => {
  const answer = await agentFor().post(url, { title: "Nails", scan: new File(["paid"], "nails.txt") });
  expect(answer.json()).toEqual({ name: "nails.txt", text: "paid" });
});

test("a file over the limit is an error at its field, and the other fields stay", async () => {
  const page = await agentFor().post("/receipt", {
    title: "Nails",
    scan: new File(["x".repeat(101)], "big.txt"),
  });
  expect([page.status, page.find("#receipt-title").attributes.value]).toEqual([422, "Nails"]);
  expect(page.find("#receipt-scan--errors").text).toContain("100");
});

test("a form that comes back names the file that has to be chosen again", async () => {
  const page = await agentFor().post("/receipt", { title: "", scan: new File(["paid"], "nails.txt") });
  expect(page.find(".way-notice").text).toContain("nails.txt");
});

test("a wildcard in trustedOrigins covers the subdomains alone", async () => {
  const status = async (Origin: string) =>
    (
      await agentFor("kim").post(
        "/office/keys/gate",
        {},
        { headers: { Origin, "Sec-Fetch-Site": "cross-site" } },
      )
    ).status;
  expect([await status("https://a.friends.example"), await status("https://friends.example")]).toEqual([
    200, 403,
  ]);
});
