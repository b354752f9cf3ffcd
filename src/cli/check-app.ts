import { createSite } from "../app/create-site.ts";
import { checkFields } from "./check-fields.ts";
import { checkFieldsets } from "./check-fieldsets.ts";
import { checkCompanionsInText, checkFragments } from "./check-fragments.ts";
import { checkLinks } from "./check-links.ts";
import { checkMenu } from "./check-menu.ts";
import { checkMessages } from "./check-messages.ts";
import { checkRepeatedSlots } from "./check-repeated-slots.ts";
import { checkRoutes } from "./check-routes.ts";
import { checkSlots } from "./check-slots.ts";
import { checkUrls } from "./check-urls.ts";
import { checkViews } from "./check-views.ts";
import { findingsOf } from "./findings-of.ts";
import type { LoadedApp } from "./load-app.ts";
import type { Finding } from "./place.ts";
import { FormShapes } from "./reading/form-shapes.ts";
import { Scripts } from "./reading/scripts.ts";
import { readTemplates, type Tag } from "./reading/templates.ts";
import { distinct, listRoutes } from "./route-answers.ts";
import { isOfAnExtension, readSources, type Source, sourcesAt } from "./sources.ts";

export interface CheckResult {
  readonly findings: Finding[];
  /** How many were checked. */
  readonly routes: number;
  readonly templates: number;
}

/** All of an app's mistakes, by file and line. */
export async function checkApp(app: LoadedApp): Promise<CheckResult> {
  const sources = readSources(app.root);
  const templates = sources.filter(({ path }) => path.endsWith(".marko"));
  const { parsed, tags, findings: unreadable } = readTemplates(app.root, templates);
  const modules = await readModules(app, sources);
  const findings = distinct([
    // The other options, without the parts that are checked one by one below.
    ...app.setups.flatMap(({ options }) =>
      findingsOf(() => createSite({ ...options, routers: [], menu: undefined, declaredViews: undefined })),
    ),
    ...checkRoutes(app),
    ...app.setups.flatMap((setup) => checkMenu(setup, sources)),
    ...checkViews(app.setups, sources),
    ...unreadable,
    ...checkUrls(app.setups, tags),
    ...checkLinks(app.setups, tags),
    ...checkFieldsets(tags),
    ...checkRepeatedSlots(tags),
    ...checkMessages({ setups: app.setups, templates: parsed, sources, scripts: undefined, ...modules }),
    ...(modules ? checkNames(app, modules, tags) : checkCompanionsInText(sources)),
  ]);
  findings.sort((a, b) => (a.file ?? "").localeCompare(b.file ?? "") || (a.line ?? 0) - (b.line ?? 0));
  return { findings, routes: listRoutes(app).length, templates: templates.length };
}

interface Modules {
  readonly scripts: Scripts;
  /** The texts of the modules and the templates. */
  readonly sources: readonly Source[];
}

/** Only a Vite app has a parser for them. */
async function readModules(app: LoadedApp, below: readonly Source[]): Promise<Modules | undefined> {
  if (!app.vite) return undefined;
  // An app may import modules from outside its folder, such as those of a workspace.
  const known = new Set(below.map(({ path }) => path));
  const sources = [...below, ...sourcesAt(app.vite.loadedFiles().filter((path) => !known.has(path)))];
  const scripts = await Scripts.read(
    sources.filter(({ path }) => !path.endsWith(".marko")),
    app.vite,
  );
  return { scripts, sources };
}

/** The names of fields and fragments, which templates use and modules declare. */
function checkNames(app: LoadedApp, { scripts, sources }: Modules, tags: readonly Tag[]): Finding[] {
  const resolvers = app.setups.flatMap(({ options }) => options.views ?? []);
  const forms = new FormShapes(
    scripts,
    tags,
    app.forms,
    resolvers.some((each) => "templates" in each),
  );
  const isPartial = resolvers.some((each) => "engine" in each) || scripts.importedFiles.some(isOfAnExtension);
  return [
    ...checkFields(tags, forms),
    ...checkFragments({ scripts, tags, sources, isPartial }),
    ...checkSlots(scripts, tags),
  ];
}
