import { click, expect, forEachClient, test } from "./recipes.ts";

forEachClient((hasScripts) => {
  test("a job's progress", async ({ page, open }) => {
    const demo = await open("/job");
    await click(demo, "Start");
    await expect(async () => {
      if (!hasScripts) await page.reload();
      await expect(demo).toContainText("The job is done.", { timeout: 500 });
    }).toPass();
  });

  test("a live list shows each note once, and leaves the typing alone", async ({ page, open }) => {
    const demo = await open("/live-list");
    await expect(demo.getByText("There are no notes yet.")).toBeVisible();
    await demo.getByLabel("Note").fill("Mine");
    await page.keyboard.press("Enter");
    await expect(demo.getByLabel("Note")).toHaveValue("");
    await demo.getByLabel("Note").fill("Unsent");
    await page.request.post("/live-list", { form: { text: "<i>Theirs</i>" } });
    if (!hasScripts) await page.reload();
    await expect(demo.locator("li")).toHaveText(["Mine", "<i>Theirs</i>"]);
    await expect(demo.getByText("There are no notes yet.")).toBeHidden();
    if (hasScripts) await expect(demo.getByLabel("Note")).toHaveValue("Unsent");
  });

  test("a mail has the reader's language and absolute links, and nothing of the build", async ({ open }) => {
    const demo = await open("/mail");
    await click(demo, "German");
    await expect(demo.locator("iframe")).toHaveAttribute(
      "srcdoc",
      '<p>Guten Tag Ada, bitte zahlen Sie 1.234,50\u00a0€.</p><a href="https://example.org/mail/chess/pay">Jetzt zahlen</a><p>Wir haben 40 Mitglieder.</p>',
    );
  });
});
