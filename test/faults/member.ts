// Member 1 of the demo data, as an agent and in a browser.
import { chromium } from "@playwright/test";
import { createAgent } from "koa-waymark/testing";
import { afterAll, expect, onTestFinished } from "vitest";
import { findBrowser } from "../../e2e/browser.ts";
import { markDocument } from "../../e2e/console.ts";
import { DEMO_PASSWORD } from "../../portal/demo/accounts.ts";
import { PATIENTLY } from "./stage.ts";

let launched;
afterAll(async () => (await launched)?.close(), 60_000);

export async function signIn(url, email = "member@example.org") {
  const agent = createAgent(url, { timeout: 20_000 });
  const answer = await agent.post("/sign-in", { email, password: DEMO_PASSWORD }, { follow: false });
  expect(answer.status).toBe(303);
  return agent;
}

/** The same session, at another process. */
export const sameUserAt = (url, agent) => createAgent(url, { timeout: 20_000, headers: cookiesOf(agent) });

export function cookiesOf({ cookies }) {
  const pairs = Object.entries(cookies).map((pair) => pair.join("="));
  return { Cookie: pairs.join("; ") };
}

/** Gives the status, which is 303 for a booking. */
export async function deposit(agent, euros, { id = 1, key = crypto.randomUUID() } = {}) {
  const fields = { kind: "deposit", amount: `${euros}`, key };
  return (await agent.post(`/members/${id}/transactions`, fields, { follow: false })).status;
}

export async function balanceOf(agent) {
  return (await agent.get("/members/1", { headers: { Accept: "application/json" } })).json().balanceCents;
}

/** Opens the member's page in the agent's session. `shows(cents)` waits for a balance, with no reload. */
export async function openAccount(url, agent) {
  const browser = await (launched ??= findBrowser().then((options) => chromium.launch(options)));
  const context = await browser.newContext({ locale: "en" });
  onTestFinished(() => context.close());
  await context.addCookies(Object.entries(agent.cookies).map(([name, value]) => ({ name, value, url })));
  const page = await context.newPage();
  const streams = [];
  page.on(
    "response",
    (response) => response.url().includes("waymark-live") && streams.push(response.status()),
  );
  await page.goto(`${url}/members/1`);
  const isSameDocument = await markDocument(page);

  return {
    page,
    /** The status of each attempt to connect. */
    streams,
    connected: () =>
      expect.poll(() => page.locator("way-live").getAttribute("data-state"), PATIENTLY).toBe("open"),
    async shows(cents) {
      const digits = async () => (await page.locator("#balance .figure").innerText()).replace(/\D/g, "");
      await expect.poll(async () => Number(await digits()), PATIENTLY).toBe(cents);
      expect(await isSameDocument()).toBe(true);
    },
  };
}
