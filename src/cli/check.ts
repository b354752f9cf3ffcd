import { parseArgs } from "node:util";
import { APP_OPTIONS, APP_USAGE } from "./app-options.ts";
import { askApp } from "./ask-app.ts";
import { findApp } from "./find-app.ts";
import { type Finding, placeText } from "./place.ts";

export const usage = `Usage: waymark check [options]

Reports unguarded routes, repeated names, routes that can never be reached, menu entries and views
that point nowhere, and hard-coded internal URLs in templates.

${APP_USAGE}

Exits with 1 if it finds any.`;

export async function run(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: APP_OPTIONS });
  const { findings, routes, templates } = await askApp(findApp(values), "check");
  const summary = `${count(findings.length, "problem")} in ${count(routes, "route")} and ${count(templates, "template")}.`;
  console.log(
    values.json ? JSON.stringify(findings, null, 2) : [...findings.map(describe), summary].join("\n\n"),
  );
  return findings.length > 0 ? 1 : 0;
}

function describe(finding: Finding): string {
  return `${placeText(finding)}  ${finding.code}`.trim() + `\n${finding.message}`.replaceAll("\n", "\n  ");
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
