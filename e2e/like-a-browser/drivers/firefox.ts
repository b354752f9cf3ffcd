import { execFileSync } from "node:child_process";
import puppeteer from "puppeteer-core";
import { byScript, within } from "./shared.ts";

/** Keeps Firefox from calling home, and from waiting for that. */
const PREFERENCES = {
  "app.update.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "toolkit.telemetry.enabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.proxy.type": 0,
  // With it, headless Firefox undoes a scrollTo() that follows a scrollIntoView(), on any page.
  "apz.allow_zooming": false,
  "layers.async-pan-zoom.enabled": false,
  // Each change of origin would start a process.
  "fission.autostart": false,
};

/** Drives the system's Firefox over WebDriver BiDi. */
export async function firefoxDriver() {
  const executablePath =
    process.env.FIREFOX_PATH ?? execFileSync("which", ["firefox-esr"], { encoding: "utf8" }).trim();
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    extraPrefsFirefox: PREFERENCES,
    timeout: 60_000,
  });
  const page = await browser.newPage();
  const evaluate = (script) => within(page.evaluate(script));
  return {
    ...byScript(evaluate),
    async click(selector) {
      const [x, y] = await evaluate(
        `(({ x, y, width, height }) => [x + width / 2, y + height / 2])(document.querySelector("${selector}").getBoundingClientRect())`,
      );
      await within(page.mouse.click(x, y));
    },
    async press(selector, key) {
      await evaluate(`document.querySelector("${selector}").focus()`);
      await within(page.keyboard.press(key));
    },
    close: () => within(browser.close()).catch(() => browser.process().kill("SIGKILL")),
  };
}
