import type { Context } from "koa";
import {
  type Form,
  form,
  type FormError,
  type FormOptions,
  type FormState,
  fragment,
  type SentForm,
} from "koa-waymark";
import * as v from "valibot";
import { z } from "zod";
import JoinPage from "./views/join.marko";
import MottoField from "./views/motto.marko";
import SettingsPage from "./views/settings.marko";

const options: FormOptions = { limits: { bytes: 20_000, fields: 40, depth: 4 } };

const member = form(
  v.object({
    name: v.pipe(v.string(), v.nonEmpty()),
    age: v.pipe(v.number(), v.minValue(18, "Too young")),
    born: v.date(),
    about: v.string(),
    plan: v.picklist(["month", "year"]),
    seat: v.picklist(["sofa", "chair"]),
    genres: v.array(v.string()),
    news: v.boolean(),
    token: v.string(),
    colour: v.string(),
    address: v.object({ city: v.string() }),
    loans: v.array(v.object({ title: v.string(), weeks: v.number() })),
    photo: v.optional(v.file()),
  }),
  options,
);

const settings: Form<{ motto: string }, { motto: string }> = form(z.object({ motto: z.string().max(5) }));

export async function showJoin(ctx: Context): Promise<void> {
  const state: FormState = member.filled({
    name: "Ada",
    age: 36,
    born: new Date("1990-05-17"),
    about: "</textarea>",
    plan: "year",
    seat: "sofa",
    genres: ["poems"],
    news: true,
    token: "t1",
    colour: "green",
    address: { city: "Ulm" },
    loans: [{ title: "Low Tide", weeks: 2 }],
  });
  await ctx.view(JoinPage, { form: state });
}

export async function saveMember(ctx: Context): Promise<void> {
  const sent = await member.read(ctx);
  ctx.set("X-Errors", sent.errors.map((error: FormError) => error.field).join());
  if (!sent.valid) return ctx.view(JoinPage, { form: sent });
  if (sent.values.name === "Cleo") return ctx.view(JoinPage, { form: sent.reject("name", "taken") });
  if (sent.values.name === "Late") return ctx.view(JoinPage, { form: sent.reject("The club is full.") });
  ctx.body = { ...sent.values, photo: await sent.values.photo?.text() };
}

export async function showSettings(ctx: Context): Promise<void> {
  let state = settings.blank();
  if (ctx.query.motto) {
    const sent: SentForm<{ motto: string }, { motto: string }> = await settings.read(ctx);
    state = sent;
  }
  await ctx.view(
    SettingsPage,
    { form: state },
    { fragments: [fragment("motto", MottoField, { form: state })] },
  );
}
