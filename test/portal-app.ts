import { memoryBus } from "koa-waymark";
import { createAgent } from "koa-waymark/testing";
import { createApp } from "../portal/app.ts";
import { DEMO_PASSWORD } from "../portal/demo/accounts.ts";
import { createLog } from "../portal/operations/log.ts";

/** The portal in this process, for the test kit. It has no assets; `startPortal` runs the build. */
export function portalOn(db, settings = {}) {
  return createApp({
    settings: { basePath: "", secret: "a secret for the tests", trustProxy: false, ...settings },
    db,
    bus: memoryBus(),
    log: createLog("error"),
  });
}

/** Fills in the sign-in form for a demo account: "member", "frozen", "both" or "staff". */
export async function signIn(agent, account, { password = DEMO_PASSWORD, url = "/sign-in" } = {}) {
  const page = await agent.get(url);
  return page.submit("#sign-in", { email: `${account}@example.org`, password });
}

export async function agentFor(app, account, options) {
  const agent = createAgent(app, options);
  await signIn(agent, account);
  return agent;
}
