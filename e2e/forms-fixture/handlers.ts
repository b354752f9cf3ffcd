import { randomUUID } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { anyone, createRouter, flashFragment, form, fragment } from "koa-waymark";
import * as v from "valibot";
import * as z from "zod";
import Account from "./views/account.marko";
import Balance from "./views/balance.marko";
import Deposit from "./views/deposit.marko";
import Profile from "./views/profile.marko";

const STORED = {
  name: `Zoë "<b>" & O'Neil`,
  email: "zoe@example.org",
  height: 1.725,
  weight: 61.125,
  born: new Date("1984-02-29"),
  address: { city: "Köln", country: "DE" },
  phones: [{ number: "0221 1" }],
  channel: "post",
  topics: ["rates"],
  languages: ["de", "fr"],
  newsletter: true,
  notes: "\nFirst\n\n</textarea>",
  version: 1,
};

const sessions = new Map();

export function session(ctx, next) {
  const id = ctx.cookies.get("session") ?? randomUUID();
  ctx.cookies.set("session", id);
  if (!sessions.has(id)) sessions.set(id, { profile: STORED, saves: 0, balance: 0 });
  ctx.state.session = sessions.get(id);
  return next();
}

const profile = form(
  v.object({
    name: v.pipe(v.string(), v.nonEmpty()),
    email: v.pipe(v.string(), v.email()),
    password: v.optional(v.pipe(v.string(), v.minLength(8))),
    height: v.number(),
    weight: v.number(),
    born: v.date(),
    address: v.object({ city: v.pipe(v.string(), v.nonEmpty()), country: v.picklist(["AT", "DE"]) }),
    phones: v.array(v.object({ number: v.pipe(v.string(), v.regex(/^[\d ]+$/, "Use digits.")) })),
    channel: v.picklist(["email", "post"]),
    topics: v.pipe(v.array(v.string()), v.maxLength(1)),
    languages: v.array(v.string()),
    newsletter: v.boolean(),
    notes: v.string(),
    photo: v.optional(v.file()),
    version: v.number(),
  }),
);
const deposit = form(z.object({ amount: z.number().positive() }));
const search = form(z.object({ from: z.number().optional() }));

const depositPart = (state) => fragment("deposit", Deposit, { form: state });

// Slow, so that a browser without scripts is sent back for the page in order.
const balance = ({ state }) =>
  fragment("balance", Balance, async () => {
    await setImmediate().then(setImmediate);
    return { amount: state.session.balance };
  });

const showAccount = (ctx, state, filter) =>
  ctx.view(Account, { filter }, { fragments: [depositPart(state), balance(ctx)] });

export const router = createRouter()
  .use(anyone)
  .get("stored", "/stored", (ctx) => void (ctx.body = ctx.state.session))
  .get("profile", "/profile", (ctx) => ctx.view(Profile, { form: profile.filled(ctx.state.session.profile) }))
  .put("profile.save", "/profile", async (ctx) => {
    const sent = await profile.read(ctx);
    if (!sent.valid) return ctx.view(Profile, { form: sent });
    if (sent.values.email === "taken@example.org")
      return ctx.view(Profile, { form: sent.reject("email", "This address is in use.") });
    const { photo, ...values } = sent.values;
    ctx.state.session.profile = { ...values, photo: photo && `${photo.name}: ${await photo.text()}` };
    ctx.state.session.saves++;
    ctx.flash("Saved <now>.");
    ctx.redirectTo("profile");
  })
  .get("account", "/account", async (ctx) => showAccount(ctx, deposit.blank(), await search.read(ctx)))
  .post("account.deposit", "/deposits", async (ctx) => {
    const sent = await deposit.read(ctx);
    if (!sent.valid) return showAccount(ctx, sent, search.blank());
    ctx.state.session.balance += sent.values.amount;
    ctx.flash("Booked.");
    await ctx.fragments([depositPart(deposit.blank()), balance(ctx), flashFragment], {
      otherwise: () => ctx.redirectTo("account"),
    });
  })
  .delete("account.empty", "/deposits", (ctx) => {
    ctx.state.session.balance = 0;
    ctx.flash("Emptied.", "warning");
    ctx.redirectTo("account");
  });
