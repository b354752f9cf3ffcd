import type { Context } from "koa";
import { guard } from "koa-waymark";
import { member } from "../members/guards.ts";
import NotPermittedPage from "./not-permitted-page.marko";

export const transactionsPermitted = guard(
  "transactions permitted",
  async ({ ask }) => (await ask(member))?.frozen === false,
  {
    otherwise: showNotPermitted,
  },
);

export function showNotPermitted(ctx: Context): Promise<void> {
  ctx.status = 403;
  const { id, name } = member.of(ctx);
  const message = ctx.t("notPermitted.text", { name });
  return ctx.view(NotPermittedPage, { id, message }, { expose: ["message"] });
}
