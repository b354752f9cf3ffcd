import type { Context } from "koa";
import type { GuardPlacement } from "../guards/placement.ts";
import type { MenuEntry } from "../menus/menu-types.ts";
import type { PlanNode, Planner } from "../menus/plan.ts";
import type { RenderOptions, RenderSite } from "../render/site.ts";
import type { TableDispatch } from "../routes/dispatch.ts";
import type { RouteTable } from "../routes/table.ts";

/** Holds the site on the middleware that `waymark()` returns, for the test kit. */
export const SITE = Symbol.for("koa-waymark.site");

/** The options of `waymark()` that a request reads. */
export interface RequestOptions extends RenderOptions {
  /** Values for the parameters that a link leaves out, such as a locale or a tenant. */
  defaults?: (ctx: Context) => object;
  menu?: MenuEntry;
  /** Values for every view that depend on the request. */
  helpers?: (ctx: Context) => object;
  /** The locale that the user has chosen. Without one, `Accept-Language` decides. */
  locale?: (ctx: Context) => string | null | undefined;
}

/** All that is worked out once, at start-up, and shared by every request. */
export interface Site extends RenderSite {
  readonly options: RequestOptions;
  readonly table: RouteTable;
  readonly placement: GuardPlacement;
  readonly dispatch: TableDispatch;
  readonly menuPlanner: Planner;
  readonly menuPlan: readonly PlanNode[];
  /** Gives the Content-Security-Policy, or is `false` for none. */
  readonly policy: ((nonce: string, ctx: Context) => string) | false;
  /** Whether that policy is the app's, and so may lack the nonce. */
  readonly hasOwnPolicy: boolean;
}
