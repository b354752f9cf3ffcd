import { readFileSync } from "node:fs";
import { click, expect, forEachClient, test } from "./recipes.ts";

test.use({ locale: "de-DE" });

forEachClient(() => {
  test("each link saves its format", async ({ page, open }) => {
    const demo = await open("/downloads");
    async function saved(link) {
      const download = page.waitForEvent("download");
      await click(demo, link);
      return readFileSync(await (await download).path(), "utf8");
    }
    expect(await saved("CSV for a spreadsheet")).toContain("\r\n1;Ada Okafor;Design;");
    expect(await saved("CSV for a program")).toContain("\r\n1,Ada Okafor,Design,");
    const lines = (await saved("JSON, a contact a line")).trim().split("\n");
    expect(lines.map((line) => JSON.parse(line))).toEqual(JSON.parse(await saved("JSON")));
  });
});

test("the old address has moved for good", async ({ request }) => {
  expect((await request.get("/downloads/contacts.csv", { maxRedirects: 0 })).status()).toBe(301);
  expect(await (await request.get("/downloads/contacts.csv")).text()).toContain("1,Ada Okafor,");
});
