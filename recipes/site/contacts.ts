// The recipes' stand-in for a database: invented contacts in memory, a set for each visitor.
import { randomUUID } from "node:crypto";
import type { Context, Next } from "koa";
import { guard } from "koa-waymark";

export const TEAMS = ["Design", "Sales", "Support"] as const;

export interface Contact {
  id: number;
  name: string;
  team: (typeof TEAMS)[number];
  isActive: boolean;
}

export interface Visitor {
  id: string;
  contacts: Contact[];
  notes: { id: number; text: string }[];
  tally: { name: string; count: number }[];
  /** Of the job, in percent. */
  progress: number | undefined;
}

const MOST_VISITORS = 1000;
const FIRST_NAMES = ["Ada", "Björn", "Chloé", "Dmitri", "Esra", "Femi", "Gita", "Hugo"];
const LAST_NAMES = ["Okafor", "Lindqvist", "Moreau", "Tanaka", "Novák"];

const visitors = new Map<string, Visitor>();

/** The contact that a route's `:id` names. */
export const contact = guard(
  "contact",
  ({ state, params }) => state.visitor.contacts.find(({ id }) => `${id}` === params.id),
  { otherwise: 404 },
);

export function loadVisitor(ctx: Context, next: Next): Promise<void> {
  ctx.state.visitor = visitors.get(ctx.cookies.get("visitor") ?? "") ?? addVisitor(ctx);
  return next();
}

/** Whether a name holds some text, whatever the letter case and the accents. */
export function matches(name: string, text: string): boolean {
  const plain = (each: string): string => each.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return plain(name).includes(plain(text));
}

function addVisitor(ctx: Context): Visitor {
  const contacts = Array.from({ length: 40 }, (_, i) => ({
    id: i + 1,
    name: `${FIRST_NAMES[i % FIRST_NAMES.length]} ${LAST_NAMES[i % LAST_NAMES.length]}`,
    team: TEAMS[i % TEAMS.length]!,
    isActive: true,
  }));
  const tally = ["Adults", "Young people"].map((name) => ({ name, count: 0 }));
  const visitor = { id: randomUUID(), contacts, notes: [], tally, progress: undefined };
  visitors.set(visitor.id, visitor);
  if (visitors.size > MOST_VISITORS) visitors.delete(visitors.keys().next().value!);
  ctx.cookies.set("visitor", visitor.id, { sameSite: "lax" });
  return visitor;
}
