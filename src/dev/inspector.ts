import type { Context, Next } from "koa";
import { escapeHtml, startTag } from "../base/markup.ts";
import { isRead } from "../base/methods.ts";
import { menuReader } from "../request/page.ts";
import { withoutPrefix } from "../request/prefix.ts";
import { WaymarkRequest, requestOf } from "../request/request.ts";
import { errorMarkup } from "./error-markup.ts";
import { type Explained, explainMenu } from "./explain-menu.ts";
import { sendPage } from "./page.ts";
import { type RecentError, recentErrors } from "./recent-errors.ts";
import { recentRequests } from "./recent-requests.ts";
import { type RouteRow, toRow } from "./route-row.ts";
import { timelineMarkup } from "./timeline.ts";

export const INSPECTOR_PATH = "/_waymark";

/** Shows the routes, the latest requests, and why the current user sees each menu entry or not. */
export async function showInspector(ctx: Context, next: Next): Promise<void> {
  if (ctx.path.replace(/\/$/, "") !== INSPECTOR_PATH || !isRead(ctx.method)) return next();
  const request = requestOf(ctx);
  const { site, prefix } = request;
  const page = [ctx.query.page].flat()[0]?.trim() || `${prefix}/`;
  const { pathname, search } = URL.parse(page, "http://localhost") ?? { pathname: "/", search: "" };
  const path = withoutPrefix(pathname, prefix);
  const onPage = new WaymarkRequest(ctx, site, prefix, { path, search });
  ctx.params = onPage.page.params;
  const menu = await explainMenu(menuReader(onPage), site.menuPlan);
  const routes = site.table.routes.map((route) => toRow(site.placement, route));
  const errors = recentErrors(ctx);

  const body = `<h1>Routes and menu</h1>
<h2>Your menu</h2>
<form><label for="page">On the page</label>${startTag("input", { id: "page", name: "page", value: page })}<button>Show</button></form>
${table("menu", ["Entry", "Link", "For you"], menu.map(entryCells))}
<h2>Latest requests</h2>
${timelineMarkup(recentRequests(ctx))}
<h2>Routes</h2>
${table("routes", ["Method", "Path", "Name", "Guards"], routes.map(routeCells))}
${errors.length > 0 ? `<h2>Latest errors</h2>${errors.map(recentMarkup).join("")}` : ""}`;
  ctx.status = 200;
  sendPage(request, "Routes and menu", body);
}

function entryCells({ caption, depth, url = "", isShown, reason }: Explained): string[] {
  const verdict = isShown ? (reason ? "Shown without its link" : "Shown") : "Hidden";
  return [
    `<b style="margin-left: ${depth * 1.25}rem">${escapeHtml(caption)}</b>`,
    `<code>${escapeHtml(url)}</code>`,
    reason ? `<span class="error">${verdict}: ${escapeHtml(reason)}</span>` : verdict,
  ];
}

function routeCells({ methods, path, name = "", guards }: RouteRow): string[] {
  return [
    `<b>${methods.join(", ")}</b>`,
    `<code>${escapeHtml(path)}</code>`,
    `<span class="note">${escapeHtml(name)}</span>`,
    escapeHtml(guards.join(", ")) || `<span class="error">(none)</span>`,
  ];
}

function recentMarkup({ error, request }: RecentError): string {
  return `<section><p class="note">${escapeHtml(request)}</p>${errorMarkup(error, "h3")}</section>`;
}

function table(id: string, headings: string[], rows: string[][]): string {
  if (rows.length === 0) return "<p>There is nothing here.</p>";
  const row = (element: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${element}>${cell}</${element}>`).join("")}</tr>`;
  return `<table id="${id}"><thead>${row("th", headings)}</thead><tbody>${rows.map((cells) => row("td", cells)).join("")}</tbody></table>`;
}
