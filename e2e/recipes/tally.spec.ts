import { click, expect, forEachClient, test } from "./recipes.ts";

forEachClient(() => {
  test("a second click counts while the first is on its way", async ({ page, open, client }) => {
    // Turbo and a plain browser make the user wait for the answer.
    const holdsAnswer = client.startsWith("htmx");
    const demo = await open("/tally");
    const [arrived, clickedAgain] = [Promise.withResolvers(), Promise.withResolvers()];
    async function holdAnswer(route) {
      const response = await route.fetch({ maxRedirects: 0 });
      arrived.resolve();
      await clickedAgain.promise;
      await route.fulfill({ response });
    }
    if (holdsAnswer) await page.route("**/tally/*", holdAnswer, { times: 1 });
    await click(demo, "Young people");
    if (holdsAnswer) await arrived.promise;
    await click(demo, "Young people");
    clickedAgain.resolve();
    await expect(demo.locator("#counts li")).toHaveText(["Adults: 0", "Young people: 2"]);
  });
});
