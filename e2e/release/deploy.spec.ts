// A tab that release 0.2.0 has served meets today's server. See test/release/README.md.
import { expect } from "@playwright/test";
import { LIBRARIES } from "./site.ts";
import { test } from "./tab.ts";

/** What the order form sends if nobody touches it. */
const ORDER = {
  name: "Ada",
  country: "Austria",
  city: "Graz",
  budget: 10,
  day: "2026-03-04T00:00:00.000Z",
  placedAt: "2026-10-25T01:30:00.000Z",
  customer: "C-7",
  remark: null,
  wrapped: true,
  items: [{ article: "Tea", count: 2 }],
};

const notesOn = (page) => page.locator("li q");
const yearsOn = (page) => page.locator("#years li");

for (const library of Object.keys(LIBRARIES)) {
  test.describe(`a tab of 0.2.0 under ${library}`, () => {
    test.use({ library });

    test("a field is checked, and the form saves what was typed and what was left alone", async ({
      tab,
      page,
    }) => {
      await tab.open("/order");
      await tab.field("Name").fill("Zo");
      tab.deploy();
      await tab.field("Name").blur();
      await tab.sees("Write the whole name.");
      // The whole form is valid now, so a check that is taken for a submit would place the order.
      await tab.field("Name").fill("Zoë & <Co>");
      await tab.field("Name").blur();
      await expect(page.getByText("Write the whole name.")).toBeHidden();
      await tab.field("Budget").fill("1,234.5");
      await tab.field("Wrapped").uncheck();
      await tab.press("Place the order");
      await tab.sees("Ordered.");
      await tab.endsWith(["ordered", { ...ORDER, name: "Zoë & <Co>", budget: 1234.5, wrapped: false }]);
    });

    test("a refused form keeps its text, and can be corrected", async ({ tab }) => {
      await tab.open("/order");
      await tab.field("Remark").fill("Ring twice");
      tab.deploy();
      await tab.field("Name").fill("Al");
      await tab.field("Name").press("Enter");
      await tab.sees("There is a problem");
      await expect(tab.field("Name")).toHaveValue("Al");
      await tab.field("Name").fill("Alma");
      await tab.press("Place the order");
      await tab.sees("Ordered.");
      await tab.endsWith(["refused"], ["ordered", { ...ORDER, name: "Alma", remark: "Ring twice" }]);
    });

    test("redraws keep the text, and save nothing", async ({ tab }) => {
      await tab.open("/order");
      await tab.field("Article 2").fill("Jam");
      tab.deploy();
      await tab.field("Country").selectOption("Germany");
      await expect(tab.field("City")).toContainText("Kiel");
      // From here on, the form is the new server's.
      await tab.field("Country").selectOption("Italy");
      await tab.field("City").selectOption("Pisa");
      await tab.press("Remove row 1");
      await expect(tab.field("Article 1")).toHaveValue("Jam");
      await tab.press("Place the order");
      await tab.sees("Ordered.");
      const changed = { country: "Italy", city: "Pisa", items: [{ article: "Jam", count: 1 }] };
      await tab.endsWith(["redrawn"], ["redrawn"], ["redrawn"], ["ordered", { ...ORDER, ...changed }]);
    });

    test("a button adds a row, and saves nothing", async ({ tab }) => {
      await tab.open("/order");
      await tab.field("Article 2").fill("Jam");
      tab.deploy();
      await tab.press("Add a row");
      await expect(tab.field("Article 3")).toHaveValue("");
      await expect(tab.field("Article 2")).toHaveValue("Jam");
      await tab.endsWith(["redrawn"]);
    });

    test("a form with a fragment is refused and saved, and another form keeps its text", async ({
      tab,
      page,
    }) => {
      await tab.open("/notes");
      await tab.field("Your report").fill("Half a thought");
      await tab.field("New note").fill("Eg");
      tab.deploy();
      await tab.press("Add");
      await tab.sees("Write more.");
      await expect(tab.field("New note")).toHaveValue("Eg");
      await tab.field("New note").fill("Eggs");
      await tab.press("Add");
      await tab.sees("Added.");
      await tab.sees("There are 3 notes.");
      await expect(notesOn(page)).toHaveText(["Milk", "Bread", "Eggs"]);
      await expect(tab.field("New note")).toHaveValue("");
      await expect(tab.field("Your report")).toHaveValue("Half a thought");
      await tab.endsWith(["refused"], ["added", "Eggs"]);
    });

    test("an open dialog saves its text, and so does the next", async ({ tab, page }) => {
      await tab.open("/notes");
      await tab.follow("Edit Milk");
      await tab.field("Wording").fill("Oat milk");
      tab.deploy();
      await tab.press("Save");
      await expect(tab.field("Wording")).toBeHidden();
      await expect(notesOn(page)).toHaveText(["Oat milk", "Bread"]);

      await tab.follow("Edit Oat milk");
      await tab.field("Wording").fill("Soy milk");
      await tab.press("Save");
      await expect(notesOn(page)).toHaveText(["Soy milk", "Bread"]);
      await expect(tab.field("Wording")).toBeHidden();
      await tab.endsWith(["saved 1", "Oat milk"], ["saved 1", "Soy milk"]);
    });

    test("an open dialog shows its error, and can be corrected", async ({ tab, page }) => {
      await tab.open("/notes");
      await tab.follow("Edit Milk");
      await tab.field("Wording").fill("Oa");
      tab.deploy();
      await tab.press("Save");
      await tab.sees("Write more.");
      await expect(tab.field("Wording")).toHaveValue("Oa");
      await tab.field("Wording").fill("Oats");
      await tab.press("Save");
      await expect(notesOn(page)).toHaveText(["Oats", "Bread"]);
      await expect(tab.field("Wording")).toBeHidden();
      await tab.endsWith(["refused"], ["saved 1", "Oats"]);
    });

    test("the live stream catches up and goes on, and the text in its fragment stays", async ({
      tab,
      page,
    }) => {
      await tab.open("/notes");
      await tab.field("Your report").fill("Half a thought");
      await tab.someoneAdds("Eggs");
      tab.deploy();
      await expect(notesOn(page)).toHaveText(["Milk", "Bread", "Eggs"]);
      await tab.someoneAdds("Figs");
      await expect(notesOn(page)).toHaveText(["Milk", "Bread", "Eggs", "Figs"]);
      await tab.sees("There are 4 notes.");
      await expect(page.getByText("For staff only")).toHaveCount(0);
      await tab.press("Report");
      await tab.sees("Reported.");
      await tab.endsWith(["reported", "Half a thought"]);
    });

    test("a button asks first, also in a row from the new server", async ({ tab, page }) => {
      async function remove(note, answer) {
        const asked = page.waitForEvent("dialog", { timeout: 10_000 }).then((question) => question[answer]());
        await Promise.all([asked, tab.press(`Delete ${note}`)]);
      }
      await tab.open("/notes");
      tab.deploy();
      await remove("Milk", "accept");
      await expect(notesOn(page)).toHaveText(["Bread"]);
      await tab.someoneAdds("Eggs");
      await tab.sees("There are 2 notes.");
      await remove("Eggs", "dismiss");
      await remove("Bread", "accept");
      await expect(notesOn(page)).toHaveText(["Eggs"]);
      await tab.endsWith(["deleted 1"], ["deleted 2"]);
    });

    test("Back and Forward show the new server's pages", async ({ tab, page }) => {
      await tab.open("/notes");
      await tab.follow("Order");
      await tab.isOn("Order");
      await tab.someoneAdds("Eggs");
      tab.deploy();
      await tab.go("back");
      await expect(notesOn(page)).toHaveText(["Milk", "Bread", "Eggs"]);
      await expect(page).toHaveURL(/\/notes$/);
      await tab.go("forward");
      await tab.isOn("Order");
      await tab.sees("The new edition");
      await tab.endsWith();
    });

    test("a link for a fragment shows it, and Back undoes that", async ({ tab, page }) => {
      await tab.open("/archive");
      tab.deploy();
      await tab.follow("Second tab");
      await tab.sees("The second tab");
      await expect(page).toHaveURL(/\/archive\?tab=second$/);
      await tab.go("back");
      await tab.sees("The first tab");
      await tab.endsWith();
    });

    test("more rows, a lazy part, a search and a tab arrive, and typed text stays", async ({ tab, page }) => {
      await tab.open("/archive");
      await tab.field("Memo").fill("Half a thought");
      tab.deploy();
      // The links that follow the first are the new server's, and load as they are seen.
      await tab.follow("Load more");
      await tab.sees("That is all.");
      await expect(yearsOn(page)).toHaveText(["2001", "2002", "2003", "2004", "2005", "2006", "2007"]);
      await page.getByRole("heading", { name: "Totals" }).scrollIntoViewIfNeeded();
      await tab.sees("The new totals");
      await tab.field("Search").fill("05");
      await expect(yearsOn(page)).toHaveText(["2005"]);
      await expect(tab.field("Search")).toHaveValue("05");
      await tab.follow("Second tab");
      await tab.sees("The second tab");
      await tab.press("Keep the memo");
      await tab.sees("Noted.");
      await tab.endsWith(["memo", "Half a thought"]);
    });
  });
}
