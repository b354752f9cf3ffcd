import { test } from "@playwright/test";
import { compareWithPlainBrowser } from "./compare.ts";
import { chromiumDriver } from "./drivers/chromium.ts";
import { scenarios } from "./scenarios/index.ts";
import { startStage } from "./stage.ts";

let stage, plain, scripted;
test.beforeAll(async ({ browser }) => {
  [stage, plain, scripted] = await Promise.all([
    startStage(),
    chromiumDriver(browser, false),
    chromiumDriver(browser, true),
  ]);
});
test.afterAll(() => Promise.all([stage.stop(), plain.close(), scripted.close()]));

for (const [name, scenario] of scenarios)
  test(name, () =>
    compareWithPlainBrowser(stage, (client) => (client === "plain" ? plain : scripted), scenario),
  );
