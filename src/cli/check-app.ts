import { createSite } from "../app/create-site.ts";
import { checkMenu } from "./check-menu.ts";
import { checkRoutes } from "./check-routes.ts";
import { checkTemplates } from "./check-templates.ts";
import { checkViews } from "./check-views.ts";
import { findingsOf } from "./findings-of.ts";
import type { LoadedApp } from "./load-app.ts";
import type { Finding } from "./place.ts";
import { distinct, listRoutes } from "./route-answers.ts";
import { readSources } from "./sources.ts";

export interface CheckResult {
  readonly findings: Finding[];
  /** How many were checked. */
  readonly routes: number;
  readonly templates: number;
}

/** All of an app's mistakes, by file and line. */
export function checkApp(app: LoadedApp): CheckResult {
  const sources = readSources(app.root);
  const templates = sources.filter(({ path }) => path.endsWith(".marko"));
  const findings = distinct([
    // The other options, without the parts that are checked one by one below.
    ...app.setups.flatMap(({ options }) =>
      findingsOf(() => createSite({ ...options, routers: [], menu: undefined, declaredViews: undefined })),
    ),
    ...checkRoutes(app),
    ...app.setups.flatMap((setup) => checkMenu(setup, sources)),
    ...checkViews(app.setups, sources),
    ...checkTemplates(app, templates),
  ]);
  findings.sort((a, b) => (a.file ?? "").localeCompare(b.file ?? "") || (a.line ?? 0) - (b.line ?? 0));
  return { findings, routes: listRoutes(app).length, templates: templates.length };
}
