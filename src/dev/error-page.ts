import type { Context, Next } from "koa";
import { reset, statusOf } from "../app/error-page.ts";
import { type Visit, visitOf } from "../app/visit.ts";
import { gateOf } from "../guards/gate.ts";
import { escapeHtml } from "../markup.ts";
import { toError } from "../report.ts";
import { errorMarkup } from "./error-markup.ts";
import { INSPECTOR_PATH } from "./inspector.ts";
import { sendPage } from "./page.ts";
import { recentErrors } from "./recent-errors.ts";
import { viteBridge } from "./vite-bridge.ts";

/** Shows a browser the source of a fault. Errors below 500, and programs' requests, are left to the app. */
export async function showErrors(ctx: Context, next: Next): Promise<void> {
  recentErrors(ctx);
  const visit = visitOf(ctx);
  if (!ctx.get("Accept").includes("text/html") && !ctx.get("HX-Request")) return next();
  const [compileError] = viteBridge().compileErrors.values();
  if (compileError) return show(visit, 500, compileError);
  try {
    await next();
    await visit.unawaitedAnswer();
  } catch (thrown) {
    const error = toError(thrown);
    if (ctx.headerSent || visit.isClosed || statusOf(error) < 500) throw thrown;
    return show(visit, statusOf(error), visit.report(error));
  }
  const { refusal } = gateOf(ctx);
  if (refusal?.error && !ctx.headerSent) show(visit, ctx.status, refusal.error);
}

function show(visit: Visit, status: number, error: Error): void {
  const { ctx, prefix } = visit;
  reset(visit, status);
  if (visit.client.kind === "htmx") ctx.set({ "HX-Retarget": "body", "HX-Reswap": "innerHTML" });
  const body = `<p class="note">${status} for ${escapeHtml(`${visit.method} ${ctx.originalUrl}`)}</p>
${errorMarkup(error, "h1")}
<p><a href="${escapeHtml(prefix + INSPECTOR_PATH)}">Routes and menu</a></p>`;
  sendPage(visit, error.name, body);
}
