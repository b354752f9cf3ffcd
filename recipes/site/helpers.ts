import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "koa";
import { RECIPES } from "./catalogue.ts";
import { chosenClient, CLIENTS } from "./clients.ts";

/** Above this file, and above its build. Imported with `?raw`, each template would restart the app when edited. */
const FOLDER = join(import.meta.dirname, "..");

/** What the layout shows around a recipe. */
export interface PageHelpers {
  recipe: { title: string; summary: string; files: { path: string; source: string }[] };
  /** The name of the one that is chosen. */
  client: string;
  clients: typeof CLIENTS;
}

export function pageHelpers(ctx: Context): PageHelpers {
  const recipe = RECIPES.find(({ folder }) => folder === ctx.path.split("/")[1]);
  const paths = recipe ? globSync(`${recipe.folder}/*.{ts,marko}`, { cwd: FOLDER }).sort() : [];
  const files = paths
    .map((path) => ({ path, source: readFileSync(join(FOLDER, path), "utf8") }))
    .sort((a, b) => Number(b.path.endsWith("routes.ts")) - Number(a.path.endsWith("routes.ts")));
  return {
    recipe: { title: "", summary: "", ...recipe, files },
    client: chosenClient(ctx).name,
    clients: CLIENTS,
  };
}
