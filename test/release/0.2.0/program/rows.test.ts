import { beforeEach, describe, expect, test } from "vitest";
import { agentFor, LIBRARIES, textsOf } from "./agents.ts";
import { restock, shed } from "./shed.ts";

const firstRow = "#tools li:first-of-type";

beforeEach(restock);

test("a list has a row with an id of its own for each record, or else its empty text", async () => {
  const page = await agentFor().get("/tools");
  expect(textsOf(page, "ul#tools li b")).toEqual(["Saw, fine", "Axe", "=Level"]);
  expect(new Set(page.findAll("#tools li[id]").map((row) => row.attributes.id)).size).toBe(3);
  expect(page.has(".none:not([hidden])")).toBe(false);
  expect((await agentFor().get("/tools?q=none")).find("div.none:not([hidden])").text).toBe("No tools");
});

describe.for(LIBRARIES)("under %s", (as) => {
  const open = () => agentFor().get("/tools");

  test("a link, a form and a button get the fragment that they name, and its companion", async () => {
    const page = await open();
    const answers = [
      await page.click("#by-deposit", { as }),
      await page.submit("#sort", { sort: "cents" }, { as }),
      await page.click("#cheapest button", { as }),
    ];
    for (const answer of answers) {
      expect(answer.fragment("tools").text).toMatch(/Level.*Axe.*Saw/);
      expect([answer.fragment("total").text, answer.has("main")]).toEqual(["3 tools", false]);
    }
  });

  test("a link for a row gets that row alone", async () => {
    const page = await open();
    const { text } = (await page.click(`${firstRow} .again`, { as })).fragment(
      page.find(firstRow).attributes.id!,
    );
    expect(text).toContain("Saw");
    expect(text).not.toContain("Axe");
  });

  test("rows are appended, prepended and removed", async () => {
    const page = await open();
    for (const [button, swap] of [
      ["#add-last button", "append"],
      ["#add-first button", "prepend"],
    ] as const) {
      expect((await page.click(button, { as })).fragments).toContainEqual(
        expect.objectContaining({ target: "tools", swap, text: expect.stringContaining("Rake") }),
      );
    }
    for (const row of [firstRow, "#tools li:nth-of-type(2)"]) {
      const answer = await page.click(`${row} button`, { as });
      expect(answer.fragment(page.find(row).attributes.id!).swap).toBe("remove");
    }
    expect(shed.tools.map(({ name }) => name)).toEqual(["=Level", "Rake", "Rake"]);
  });

  test("a dialog gets its form, then its errors, and then the row", async () => {
    const page = await open();
    const dialog = await page.click(`${firstRow} .edit`, { as });
    expect([dialog.find("input[name=name]").attributes.value, dialog.has("main")]).toEqual([
      "Saw, fine",
      false,
    ]);
    const refused = await dialog.submit("form", { name: "S" }, { as });
    expect([refused.status, refused.has("main")]).toEqual([422, false]);
    expect(refused.fragment("editor").text).toContain("Too short");
    const saved = await refused.submit("form", { name: "Sabre" }, { as });
    expect(saved.fragment(page.find(firstRow).attributes.id!)).toMatchObject({
      swap: "replace",
      text: expect.stringContaining("Sabre"),
    });
  });
});

test("without JavaScript, the same tags load whole pages", async () => {
  const page = await agentFor().get("/tools");
  expect(textsOf(await page.submit("#search", { q: "Axe" }), "main li b")).toEqual(["Axe"]);
  expect((await page.click("#more")).url).toBe("/tools?page=2");
  expect((await page.click("#cheapest button")).url).toBe("/tools?sort=cents");

  const editor = await page.click(`${firstRow} .edit`);
  expect((await editor.click("main .cancel")).url).toBe("/tools");
  expect(textsOf(await editor.submit("main form", { name: "Sabre" }), "li b")).toEqual([
    "Sabre",
    "Axe",
    "=Level",
  ]);
  expect(textsOf(await page.click(`${firstRow} .way-button button`), "li b")).toEqual(["Axe", "=Level"]);
});

test("a button or a form with ifAllowed shows only to those who may use it", async () => {
  expect(textsOf(await agentFor("ada").get("/tools"), "#office button")).toEqual([]);
  const page = await agentFor("kim").get("/tools");
  expect(textsOf(page, "#office button")).toEqual(["Take the key", "Open the till"]);
  expect(page.find("#office form").attributes.action).toMatch(/^\/office\/keys\/gate\?.*signature=.*#top$/);
  expect((await page.click("#office button")).text).toBe("GATE");
});

test("a button sends with the method that it names", async () => {
  const page = await agentFor().get("/controls");
  const buttons = page.findAll("button[id^=method]");
  expect(buttons).toHaveLength(10);
  for (const { text, attributes } of buttons)
    expect((await page.click(`#${attributes.id}`)).text).toBe(text.toUpperCase());
});

test("a tag's swap wins over the fragment's own", async () => {
  const as = "turbo";
  const page = await agentFor().get("/controls");
  const answers = [
    await page.click("a.append", { as }),
    await page.submit("form.before", {}, { as }),
    await page.click("button.after", { as }),
  ];
  expect(answers.map((answer) => answer.fragment("answer").swap)).toEqual(["append", "before", "after"]);
});
