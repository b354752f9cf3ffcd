import { type Agent, type AgentOptions, createAgent } from "koa-waymark/testing";
import { createApp } from "./app.ts";

export const app = createApp();

export function agentFor(user?: string, options: AgentOptions = {}): Agent {
  return createAgent(app, {
    prefix: "/club",
    timeout: 25_000,
    ...options,
    headers: { "X-User": user, ...options.headers },
  });
}
