import { memoryBus } from "koa-waymark";
import { type Agent, type AgentOptions, createAgent, type Markup } from "koa-waymark/testing";
import { createApp } from "./app.ts";

export const LIBRARIES = ["htmx2", "htmx4", "turbo"] as const;

export const bus = memoryBus();
export const app = createApp(bus);

export function agentFor(user?: string, options: AgentOptions = {}): Agent {
  return createAgent(app, { timeout: 25_000, ...options, headers: { "X-User": user, ...options.headers } });
}

export function textsOf(markup: Pick<Markup, "findAll">, selector: string): string[] {
  return markup.findAll(selector).map((each) => each.text);
}
