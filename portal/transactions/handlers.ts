import { randomUUID } from "node:crypto";
import type { Context } from "koa";
import { flashFragment, form, type FormState, type Fragment, fragment } from "koa-waymark";
import * as v from "valibot";
import { signedIn } from "../accounts/guards.ts";
import { languageOf } from "../language/switch.ts";
import { member } from "../members/guards.ts";
import { type AccountChange, accountFragments, topicOf } from "../members/summary/fragments.ts";
import { parseAmount } from "./amount.ts";
import { book } from "./book.ts";
import BookingForm from "./booking-form.marko";
import { showNotPermitted } from "./guard.ts";
import { KINDS } from "./ledger.ts";
import TransactionsPage from "./transactions-page.marko";

export async function showTransactions(ctx: Context): Promise<void> {
  await showPage(ctx, formFor(ctx).filled({ kind: "deposit" }));
}

export async function bookTransaction(ctx: Context): Promise<void> {
  const sent = await formFor(ctx).read(ctx);
  if (!sent.valid) return showPage(ctx, sent);

  const { id } = member.of(ctx);
  const { kind, amount, key = randomUUID() } = sent.values;
  const result = await book(ctx.state.db, {
    memberId: id,
    kind,
    amountCents: amount,
    key,
    bookedBy: signedIn.of(ctx).id,
  });
  const euros = (cents: number): string => ctx.format.money(Math.abs(cents), "EUR");
  switch (result.status) {
    case "not-found":
    case "frozen":
      // The account was frozen between the guard's check and the booking.
      ctx.recheck();
      return showNotPermitted(ctx);
    case "insufficient-funds":
      return showPage(
        ctx,
        sent.reject("amount", ctx.t("booking.insufficient", { balance: euros(result.balanceCents) })),
      );
    case "invalid-amount":
    case "balance-limit":
      return showPage(ctx, sent.reject("amount", ctx.t("booking.limit", { max: euros(result.maxCents) })));
    case "key-reused":
      return showPage(ctx, sent.reject(ctx.t("booking.reused", { amount: euros(result.entry.amountCents) })));
  }

  // A repeated booking publishes too, in case the first attempt's process died between its commit and this line.
  ctx.publish(topicOf(id), "booked" satisfies AccountChange);
  ctx.flash(ctx.t(`booking.${kind}`, { amount: euros(amount) }));
  await ctx.fragments([...fragmentsOf(ctx, formFor(ctx).filled({ kind })), flashFragment], {
    otherwise: () => ctx.redirectTo("transactions", { id }),
  });
}

/** Made for each request, because an amount is read in the user's language. */
function formFor({ t, locale, format }: Context) {
  const amount = v.pipe(
    v.string(),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      const parsed = parseAmount(dataset.value, languageOf(locale));
      if (parsed.ok) return parsed.cents;
      const { decimal, group, maxCents } = parsed.values;
      addIssue({
        message: t(`amount.${parsed.cause}`, { decimal, group, max: format.money(maxCents, "EUR") }),
      });
      return NEVER;
    }),
  );
  return form(
    v.object({ kind: v.picklist(KINDS), amount, key: v.optional(v.pipe(v.string(), v.maxLength(100))) }),
  );
}

function showPage(ctx: Context, state: FormState): Promise<void> {
  const { id, name } = member.of(ctx);
  return ctx.view(TransactionsPage, { id, name }, { fragments: fragmentsOf(ctx, state) });
}

function fragmentsOf(ctx: Context, state: FormState): Fragment[] {
  const { id } = member.of(ctx);
  // Each showing of the form has its own key, so that a double click or a resend books once.
  const booking = fragment("booking", BookingForm, { id, form: state, key: randomUUID() });
  return [booking, ...accountFragments(ctx.state.db, id)];
}
