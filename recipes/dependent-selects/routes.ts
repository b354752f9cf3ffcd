import { createRouter, form } from "koa-waymark";
import * as z from "zod";
import Page from "./page.marko";

const CITIES = { Austria: ["Graz", "Vienna"], Japan: ["Kyoto", "Osaka", "Tokyo"] };

const trip = form(
  z.object({ traveller: z.string().min(1), country: z.enum(["Austria", "Japan"]), city: z.string().min(1) }),
);

export const dependentSelects = createRouter({ prefix: "/dependent-selects" })
  .get("selects", "")
  .post("selects.send", "")
  .handle({
    selects: (ctx) => ctx.view(Page, { form: trip.blank(), cities: [] }),
    "selects.send": async (ctx) => {
      const sent = await trip.read(ctx);
      const cities = sent.draft.country ? CITIES[sent.draft.country] : [];
      if (sent.redrawn)
        return ctx.view(Page, { form: sent, cities, hint: `${cities.length} cities to choose from` });
      if (!sent.valid) return ctx.view(Page, { form: sent, cities });
      if (!cities.includes(sent.values.city))
        return ctx.view(Page, { form: sent.reject("city", "Choose a city of that country."), cities });
      ctx.flash(`${sent.values.traveller} travels to ${sent.values.city}.`);
      ctx.redirectTo("selects");
    },
  });
