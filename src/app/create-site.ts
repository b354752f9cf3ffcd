import { checkPlacement } from "../guards/check-placement.ts";
import { guardedStack } from "../guards/enforce.ts";
import { GuardPlacement } from "../guards/placement.ts";
import { Resolver } from "../links/resolver.ts";
import { readLinkSettings } from "../links/settings.ts";
import { planMenu, startUpPlanner } from "../menus/plan.ts";
import { Bundles } from "../messages/bundles.ts";
import { ViewFinder } from "../render/resolvers.ts";
import type { Site } from "../request/site.ts";
import { createDispatch } from "../routes/dispatch.ts";
import { RouteTable } from "../routes/table.ts";
import { checkOptions } from "./check-options.ts";
import { defaultPolicy } from "./default-policy.ts";
import type { WaymarkOptions } from "./options.ts";

/** @throws WaymarkError for the first kind of set-up mistake that it finds. */
export function createSite(options: WaymarkOptions): Site {
  checkOptions(options);
  const table = new RouteTable(options.routers);
  const resolver = new Resolver(table);
  const placement = new GuardPlacement(table, options.use);
  checkPlacement(placement, options.unchecked ?? []);

  const menuPlanner = startUpPlanner(resolver, placement, options.defaults !== undefined);
  const views = new ViewFinder(options.views);
  for (const name of options.declaredViews ?? []) views.find(name, []);

  return {
    options,
    table,
    resolver,
    placement,
    dispatch: createDispatch(table, guardedStack(placement)),
    linkSettings: readLinkSettings(options),
    menuPlanner,
    menuPlan: planMenu(menuPlanner, options.menu),
    views,
    bundles: new Bundles(options.messages, options.timeZone),
    policy: options.csp ?? defaultPolicy,
    hasOwnPolicy: Boolean(options.csp),
  };
}
