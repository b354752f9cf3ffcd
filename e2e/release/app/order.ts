import { anyone, createRouter, form } from "koa-waymark";
import * as v from "valibot";
import { store } from "./store.ts";
import OrderPage from "./views/order-page.marko";

const CITIES = { Austria: ["Graz", "Linz"], Germany: ["Ulm", "Kiel"], Italy: ["Bari", "Pisa"] };

const schema = form(
  v.object({
    name: v.pipe(v.string(), v.minLength(3, "Write the whole name.")),
    country: v.picklist(["Austria", "Germany", "Italy"]),
    city: v.string(),
    budget: v.number(),
    day: v.date(),
    placedAt: v.date(),
    customer: v.string(),
    remark: v.nullable(v.string()),
    wrapped: v.boolean(),
    items: v.array(v.object({ article: v.pipe(v.string(), v.nonEmpty()), count: v.optional(v.number(), 1) })),
  }),
);

/** Several of these come back unchanged only if the form's hidden fields are understood. */
const STORED = {
  name: "Ada",
  country: "Austria",
  city: "Graz",
  budget: 10,
  day: new Date("2026-03-04"),
  // In Berlin, this hour comes twice.
  placedAt: new Date("2026-10-25T01:30:00Z"),
  customer: "C-7",
  remark: null,
  wrapped: true,
  items: [{ article: "Tea", count: 2 }],
} as const;

export const order = createRouter()
  .get("order", "/order", anyone, (ctx) =>
    ctx.view(OrderPage, { form: schema.filled(STORED), cities: CITIES.Austria }),
  )
  .post("order.place", "/order", anyone, async (ctx) => {
    const sent = await schema.read(ctx);
    store.handled.push(sent.valid ? ["ordered", sent.values] : [sent.redrawn ? "redrawn" : "refused"]);
    if (!sent.valid)
      return ctx.view(OrderPage, { form: sent, cities: CITIES[sent.draft.country ?? "Austria"] });
    ctx.flash("Ordered.");
    ctx.redirectTo("help");
  });
