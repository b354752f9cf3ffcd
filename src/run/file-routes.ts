import { Router } from "@koa/router";
import { routes } from "virtual:waymark/file-routes";
import { quote, suggest } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import type { Guard } from "../guards/guard.ts";
import { isUnder } from "../request/prefix.ts";
import type { TypedRouter } from "../routes/router-types.ts";
import { invokeFileRoute } from "./marko-run/invoke.ts";

export interface FileRoutesOptions<Names> {
  /** One guard for all, or guards by path. A path covers those below it, and every one that covers a route applies. */
  guards: Guard | Readonly<Record<string, Guard>>;
  /** Names for the type checker to know, each with its path in Koa's spelling: `{ article: "/help/:slug" }`. */
  names?: Names;
}

type Declared<Names> = { [Name in keyof Names & string]: [Name, Names[Name] & string] }[keyof Names & string];

/**
 * @marko/run's file routes as a router, so that they have guards, links and menu entries like any others.
 * A route that `names` leaves out is named after its path: `help/$slug` is "help.slug", and the root is "index".
 *
 * ```ts
 * const pages = fileRoutes({ guards: anyone, names: { help: "/help" } });
 * ```
 */
export function fileRoutes<const Names extends Readonly<Record<string, string>> = {}>(
  options: FileRoutesOptions<Names>,
): TypedRouter<"", Declared<Names>> {
  refuseUnknownOptions("fileRoutes()", options, ["guards", "names"]);
  const { guards, names } = options;
  const files = routes.map((route) => ({ ...route, pattern: toPattern(route.path) })).sort(bySpecificity);
  const patterns = files.map(({ pattern }) => pattern);
  const covers = Object.entries(typeof guards === "function" ? { "/": guards } : (guards ?? {}))
    .map(([path, guard]) => ({ prefix: path.replace(/\/$/, ""), guard }))
    .sort((a, b) => a.prefix.length - b.prefix.length);
  const nameOf = new Map(Object.entries(names ?? {}).map(([name, path]) => [path, name]));

  const missing = [
    ...[...nameOf.keys()].filter((path) => !patterns.includes(path)),
    ...covers
      .map(({ prefix }) => prefix)
      .filter((prefix) => prefix && !patterns.some((each) => isUnder(each, prefix))),
  ][0];
  if (missing !== undefined) {
    throw new WaymarkError(
      "invalid-option",
      `No file route has the path ${quote(missing)}. ${suggest(missing, patterns)}`,
    );
  }

  if (files.length === 0 && !import.meta.env.PROD)
    console.warn(
      `fileRoutes() found no routes. Add a +page.marko, or check the Vite plugin's option "routesDir".`,
    );

  const router = new Router({ sensitive: true });
  for (const { path, pattern, methods } of files) {
    const own = covers.filter(({ prefix }) => isUnder(pattern, prefix)).map(({ guard }) => guard);
    router.register(pattern, methods, [...own, invokeFileRoute(path)], {
      name: nameOf.get(pattern) ?? toName(path),
    });
  }
  return router as unknown as TypedRouter<"", Declared<Names>>;
}

/** `/help/$slug/$$rest` becomes `/help/:slug/*rest`. */
function toPattern(path: string): string {
  const segments = path.split("/").map((segment, i) => {
    const [, sign, name] = /^(\$\$?)(.*)$/.exec(segment) ?? [];
    if (!sign) return encodeURI(segment.replaceAll("`", "")).replace(/[{}()[\]+?!:*\\]/g, "\\$&");
    const key = name!.replaceAll("`", "") || `_${i}`;
    return (sign === "$" ? ":" : "*") + (/^[a-z_]\w*$/i.test(key) ? key : `"${key}"`);
  });
  return segments.join("/");
}

function toName(path: string): string {
  return path.slice(1).replace(/[$`]/g, "").replaceAll("/", ".") || "index";
}

/** @marko/run prefers text to a parameter and a parameter to a wildcard; Koa's router takes the first match. */
function bySpecificity(a: { path: string }, b: { path: string }): number {
  const ranks = (path: string): string =>
    path.replace(/\/(\$*)[^/]*/g, (_, signs: string) => `${signs.length}`);
  return ranks(a.path).localeCompare(ranks(b.path));
}
