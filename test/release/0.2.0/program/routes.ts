import { setImmediate } from "node:timers/promises";
import { anyone, createRouter, fragment, query, type RouteQuery, type TypedRouter } from "koa-waymark";
import { z } from "zod";
import { history, showBoard } from "./board-handlers.ts";
import { keeper } from "./guards.ts";
import { sendLoan, showLoan } from "./loan-handlers.ts";
import { previewReminder } from "./mail.ts";
import { takeReceipt } from "./receipt-handlers.ts";
import { shed } from "./shed.ts";
import * as tools from "./tools-handlers.ts";
import ControlsPage from "./views/controls-page.marko";
import HistoryPage from "./views/history-page.marko";
import Line from "./views/line.marko";

type Search = { tags: string[]; since?: Date | undefined; free: boolean };

export const search: RouteQuery<Partial<Search>, Search> = query(
  z.object({
    tags: z.array(z.string()).default([]),
    since: z.date().optional(),
    free: z.boolean().default(false),
  }),
);

/** With its type written out, as an app does to end a circle of types. */
export const office: TypedRouter<
  "/office",
  ["office.till", "/office/till"] | ["office.key", "/office/keys/:door"]
> = createRouter({
  prefix: "/office",
})
  .use(keeper)
  .get("office.till", "/till", (ctx) => ctx.view(Line, { text: keeper.of(ctx) }))
  .post("office.key", "/keys/:door", (ctx) => {
    ctx.body = ctx.params.door.toUpperCase();
  });

/** Adds a route to any router, and keeps what the router's type knows. */
function withHealth<Prefix extends string, Routes extends readonly [string, string]>(
  router: TypedRouter<Prefix, Routes>,
) {
  return router.get("health", "/health", anyone, (ctx) => {
    ctx.body = "Well";
  });
}

const towns = createRouter().get("town.search", "/:town/search", anyone, search, (ctx) => {
  ctx.body = { town: ctx.params.town, ...search.of(ctx) };
});

export const routes = withHealth(createRouter())
  .nest(office)
  .nest(towns, "/towns")
  .use(anyone)
  .get("home", "/", (ctx) => ctx.redirectTo("tools", {}, { query: { sort: "cents", page: 1 } }))
  .get("cheapest", "/cheapest", (ctx) => ctx.forward("tools", {}, { query: { sort: "cents" } }))
  .get("moved", "/moved", (ctx) => ctx.view("redirect:/tools?q=Axe", {}, { status: 301 }))
  .get("maker", "/maker", (ctx) => ctx.view("redirect:https://maker.example/"))
  .get("tools", "/tools", tools.listing, tools.showTools)
  .post("tools.add", "/tools", tools.addTool)
  .group("/tools/:id", (one) =>
    one
      .get("tools.edit", "", (ctx) => tools.showEditor(ctx))
      .put("tools.save", "", tools.saveTool)
      .delete("tools.remove", "", tools.removeTool),
  )
  .get("stock", "/stock", async (ctx) => {
    async function* stock(): AsyncGenerator<object> {
      for (const { id, name } of shed.tools) yield { id, name };
    }
    await ctx.view(Line, { text: "Stock", stock: stock() }, { expose: "stock" });
  })
  .get("facts", "/facts", (ctx) => {
    const facts = {
      doors: new Map([["front", 1]]),
      days: new Set(["Sat"]),
      later: { sum: Promise.resolve(2n) },
    };
    return ctx.view(Line, { text: "Facts", facts }, { expose: "facts" });
  })
  .get("controls", "/controls", (ctx) => ctx.view(ControlsPage))
  .all("echo", "/echo", (ctx) =>
    ctx.fragment(fragment("answer", Line, { text: ctx.method }, { swap: "prepend" })),
  )
  .get("board", "/board", showBoard)
  .get("history", "/history", (ctx) => ctx.view(HistoryPage, {}, { fragments: [history] }))
  .get("late", "/late", (ctx) => {
    async function redirectLate(): Promise<{ text: string }> {
      while (!ctx.headerSent) await setImmediate();
      ctx.redirectTo("tools");
      return { text: "Never shown" };
    }
    return ctx.view(HistoryPage, {}, { fragments: [fragment("history", Line, redirectLate)] });
  })
  .get("loan", "/loan", showLoan)
  .post("loan.send", "/loan", sendLoan)
  .all("loan.reserve", "/reservation", sendLoan)
  .post("receipt", "/receipt", takeReceipt)
  .get("reminder", "/reminder", previewReminder);
