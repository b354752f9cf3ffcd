import type { Context } from "koa";
import { RECIPES } from "./catalogue.ts";
import { chosenClient, CLIENTS } from "./clients.ts";

const SOURCES = import.meta.glob<string>(["../*/*.{ts,marko}", "!../site/*", "!../build/*"], {
  query: "?raw",
  import: "default",
  eager: true,
});

/** What the layout shows around a recipe. */
export interface PageHelpers {
  recipe: { title: string; summary: string; files: { path: string; source: string }[] };
  /** The name of the one that is chosen. */
  client: string;
  clients: typeof CLIENTS;
}

export function pageHelpers(ctx: Context): PageHelpers {
  const recipe = RECIPES.find(({ folder }) => folder === ctx.path.split("/")[1]);
  const files = Object.entries(SOURCES)
    .filter(([path]) => path.startsWith(`../${recipe?.folder}/`))
    .map(([path, source]) => ({ path: path.slice("../".length), source }))
    .sort((a, b) => Number(b.path.endsWith("routes.ts")) - Number(a.path.endsWith("routes.ts")));
  return {
    recipe: { title: "", summary: "", ...recipe, files },
    client: chosenClient(ctx).name,
    clients: CLIENTS,
  };
}
