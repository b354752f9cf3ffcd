import turbo from "@hotwired/turbo/dist/turbo.es2017-umd.js?raw";
import htmx4 from "htmx.org/dist/htmx.min.js?raw";
import htmx2 from "htmx2/dist/htmx.min.js?raw";
import type { Context } from "koa";

/** An app has one of these, and imports it in its layout. The recipes can switch between them. */
export const CLIENTS = [
  { name: "htmx4", label: "htmx 4", script: htmx4 },
  { name: "htmx2", label: "htmx 2", script: htmx2 },
  { name: "turbo", label: "Turbo", script: turbo },
  { name: "plain", label: "None", script: "" },
] as const;

export type Client = (typeof CLIENTS)[number];

export function clientNamed(name: string | undefined): Client | undefined {
  return CLIENTS.find((client) => client.name === name);
}

export function chosenClient(ctx: Context): Client {
  return clientNamed(ctx.cookies.get("client")) ?? CLIENTS[0];
}
