// Needs Firefox, WebKitGTK and Xvfb, which .ci/run installs.
import { test } from "@playwright/test";
import { compareWithPlainBrowser } from "./compare.ts";
import { firefoxDriver } from "./drivers/firefox.ts";
import { webkitDriver } from "./drivers/webkit.ts";
import { scenarios } from "./scenarios/index.ts";
import { startStage } from "./stage.ts";

for (const [engine, startDriver] of Object.entries({ Firefox: firefoxDriver, WebKit: webkitDriver })) {
  test.describe(engine, () => {
    test.skip(!process.env.WAYMARK_ENGINES, "Set WAYMARK_ENGINES=1 to run these.");

    // After a failure Playwright starts a new worker, so a browser that hangs costs one test.
    let stage, browser;
    test.beforeAll(async () => {
      test.setTimeout(120_000);
      stage = await startStage();
      browser = await startDriver();
    });
    test.afterAll(() => Promise.all([stage?.stop(), browser?.close()]));

    for (const [name, scenario] of scenarios.filter(([, { isMain }]) => isMain))
      test(name, () => compareWithPlainBrowser(stage, () => browser, scenario));
  });
}
