import { AxeBuilder } from "@axe-core/playwright";
import { test } from "@playwright/test";
import { expect, htmxReady, usePortal } from "./portal.ts";

const portal = usePortal();
test.use({ locale: "de-DE" });

test("offline, a note in the user's language says so, and fits a phone", async ({ page, context }) => {
  await portal.open(page, "staff", "/members");
  await htmxReady(page);
  await context.setOffline(true);
  await page.locator("a.brand").click();
  const note = page.locator(".way-failure");
  await expect(note).toContainText("Das hat nicht geklappt.");
  await page.setViewportSize({ width: 360, height: 640 });
  await expect(note).toBeInViewport({ ratio: 1 });
  expect((await new AxeBuilder({ page }).include(".way-failure").analyze()).violations).toEqual([]);
  await page.keyboard.press("Escape");
  await expect(note).toBeHidden();
});
