import { isAddress } from "../answers/redirect.ts";
import { ViewFinder } from "../render/resolvers.ts";
import { findingsOf, findingsOfAll } from "./findings-of.ts";
import type { Setup } from "./load-app.ts";
import type { Finding } from "./place.ts";
import { search, type Source } from "./sources.ts";

/** `ctx.view("name"` and `fragment("id", "name"`, where the name is the whole argument. */
const NAMED_VIEW =
  /(?:\b(?:ctx|context)\.view\(|(?<![\w.])fragment\(\s*["'][^"']*["'],)\s*["'`]([^"'`$\n]+)["'`]\s*[,)]/g;

/** The views that the options declare, and those that the source names in plain text. */
export function checkViews(setups: readonly Setup[], sources: readonly Source[]): Finding[] {
  const lists = search(sources, /\bdeclaredViews\b([^\]]*)/g);
  const declared = setups.flatMap((setup) =>
    [setup.options.declaredViews ?? []]
      .flat()
      .flatMap((name) =>
        findingsOf(() => findView(setup, name), lists.find(({ value }) => value.includes(name))?.place),
      ),
  );
  const named = search(sources, NAMED_VIEW).flatMap(({ value, place }) =>
    findingsOfAll(setups, (setup) => findView(setup, value), place),
  );
  // A faulty resolver is reported once, with the options.
  return [...declared, ...named].filter(({ code }) => code !== "invalid-option");
}

function findView({ options, resolver }: Setup, name: string): unknown {
  const route = /^(?:redirect|forward):(.*)/.exec(name)?.[1];
  if (route !== undefined && name.startsWith("redirect:") && isAddress(route)) return undefined;
  return route === undefined ? new ViewFinder(options.views).find(name, []) : resolver.find(route);
}
