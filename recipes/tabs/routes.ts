import { setTimeout } from "node:timers/promises";
import { createRouter, fragment, query } from "koa-waymark";
import * as z from "zod";
import { TEAMS } from "../site/contacts.ts";
import Page from "./page.marko";
import Panel from "./panel.marko";
import Size from "./size.marko";

const chosen = query(z.object({ team: z.enum(TEAMS).default("Design") }));

export const tabs = createRouter().get("tabs", "/tabs", chosen, async (ctx) => {
  const { team } = chosen.of(ctx);
  const count = async (): Promise<{ count: number }> => {
    await setTimeout(300);
    return { count: ctx.state.visitor.contacts.filter((each) => each.team === team).length };
  };
  const size = fragment("size", Size, count, { lazy: true });
  await ctx.view(Page, {}, { fragments: [fragment("panel", Panel, { team }, { fragments: [size] })] });
});
