import type { Context, Next } from "koa";
import { reset, statusOf } from "../answers/error-page.ts";
import { finishAnswers } from "../answers/unawaited.ts";
import { escapeHtml } from "../base/markup.ts";
import { toError } from "../base/report.ts";
import { gateOf } from "../guards/gate.ts";
import { type WaymarkRequest, requestOf } from "../request/request.ts";
import { errorMarkup } from "./error-markup.ts";
import { INSPECTOR_PATH } from "./inspector.ts";
import { sendPage } from "./page.ts";
import { recentErrors } from "./recent-errors.ts";
import { viteBridge } from "./vite-bridge.ts";

/** Shows a browser the source of a fault. Errors below 500, and programs' requests, are left to the app. */
export async function showErrors(ctx: Context, next: Next): Promise<void> {
  recentErrors(ctx);
  const request = requestOf(ctx);
  if (!ctx.get("Accept").includes("text/html") && !ctx.get("HX-Request")) return next();
  const [compileError] = viteBridge().compileErrors.values();
  if (compileError) return show(request, 500, compileError);
  try {
    await next();
    await finishAnswers(request);
  } catch (thrown) {
    const error = toError(thrown);
    if (ctx.headerSent || request.isClosed || statusOf(error) < 500) throw thrown;
    return show(request, statusOf(error), request.report(error));
  }
  const { refusal } = gateOf(ctx);
  if (refusal?.error && !ctx.headerSent) show(request, ctx.status, refusal.error);
}

function show(request: WaymarkRequest, status: number, error: Error): void {
  const { ctx, prefix } = request;
  reset(request, status);
  if (request.client.kind === "htmx") ctx.set({ "HX-Retarget": "body", "HX-Reswap": "innerHTML" });
  const body = `<p class="note">${status} for ${escapeHtml(`${request.method} ${ctx.originalUrl}`)}</p>
${errorMarkup(error, "h1")}
<p><a href="${escapeHtml(prefix + INSPECTOR_PATH)}">Routes and menu</a></p>`;
  sendPage(request, error.name, body);
}
