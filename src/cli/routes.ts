import { parseArgs } from "node:util";
import { toColumns } from "../base/columns.ts";
import { quote } from "../base/error-wording.ts";
import { APP_OPTIONS, APP_USAGE } from "./app-options.ts";
import { askApp } from "./ask-app.ts";
import { CommandError } from "./command.ts";
import { findApp } from "./find-app.ts";
import { placeText } from "./place.ts";
import type { ListedRoute, Match } from "./route-answers.ts";

export const usage = `Usage: waymark routes [filter | URL] [options]

Lists each route's method, path, name and guards. A filter keeps the rows that hold all its words.
Given a URL, or a path that starts with a slash, it says which route takes it.

  -m, --method METHOD  Only this method
${APP_USAGE}

Exits with 1 if nothing matches.`;

export async function run(args: string[]): Promise<number> {
  const options = { ...APP_OPTIONS, method: { type: "string", short: "m" } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const given = positionals.join(" ").trim();
  const [, typedMethod, url] = /^(?:([a-z]+)\s+)?((?:https?:\/)?\/.*)$/i.exec(given) ?? [];
  const method = (values.method ?? typedMethod)?.toUpperCase();
  if (url !== undefined && !URL.canParse(url, "http://localhost"))
    throw new CommandError(`${quote(url)} is no URL.`);

  const app = findApp(values);
  if (url !== undefined) {
    const matches = await askApp(app, "match", { url, method });
    const none = `No route takes ${method ? `${method} ` : ""}${url}.`;
    return print(matches, values.json, () => matches.map(describeMatch).join("\n\n"), none);
  }
  const routes = (await askApp(app, "list")).filter((route) => fits(route, given, method));
  const table = (): string => toColumns([["METHOD", "PATH", "NAME", "GUARDS"], ...routes.map(cellsOf)]);
  return print(
    routes,
    values.json,
    table,
    given ? `No route matches ${quote(given)}.` : "There are no routes.",
  );
}

function print(found: unknown[], isJson: boolean | undefined, text: () => string, none: string): number {
  if (isJson) console.log(JSON.stringify(found, null, 2));
  else if (found.length > 0) console.log(text());
  else console.error(none);
  return found.length > 0 ? 0 : 1;
}

function fits(route: ListedRoute, filter: string, method: string | undefined): boolean {
  const row = cellsOf(route).join(" ").toLowerCase();
  const hasMethod = !method || route.methods.includes(method) || route.methods.includes("ALL");
  return (
    hasMethod &&
    filter
      .toLowerCase()
      .split(/\s+/)
      .every((word) => row.includes(word))
  );
}

function cellsOf({ methods, path, name, guards }: ListedRoute): string[] {
  return [methods.join(", "), path, name ?? "-", guards.join(", ") || "(none)"];
}

function describeMatch(match: Match): string {
  const [methods, path, name, guards] = cellsOf(match);
  const rows = [
    ["name", name!],
    ["guards", guards!],
    [
      "params",
      Object.entries(match.params)
        .map(([key, value]) => `${key} = ${quote(value)}`)
        .join(", "),
    ],
    ["declared", placeText(match)],
    ...match.before.map((other) => ["runs first", other]),
    ...match.shadows.map((other) => ["shadows", other]),
  ];
  return `${methods} ${path}\n${toColumns(rows.filter(([, value]) => value).map(([key, value]) => [`  ${key}`, value!]))}`;
}
