import { parseArgs } from "node:util";
import { APP_OPTIONS, APP_USAGE } from "./app-options.ts";
import { askApp } from "./ask-app.ts";
import { checkHandlers } from "./check-handlers.ts";
import { findApp } from "./find-app.ts";
import { type Finding, placeText } from "./place.ts";

export const usage = `Usage: waymark check [options]

Reports unguarded routes, repeated names, routes that can never be reached, menu entries and views
that point nowhere, hard-coded URLs, repeated slots, misspelt fields, fragments and message keys,
and handlers that overflow the type checker.

${APP_USAGE}
      --strict         Count warnings as problems

Exits with 1 if it finds a problem. A warning is for what may be right all the same.`;

export async function run(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { ...APP_OPTIONS, strict: { type: "boolean" } } });
  const app = findApp(values);
  const { findings: ofApp, routes, templates } = await askApp(app, "check");
  const findings = [...ofApp, ...(await checkHandlers(app))];
  const warnings = values.strict ? [] : findings.filter(({ isWarning }) => isWarning);
  const problems = findings.filter((each) => !warnings.includes(each));
  // Scripts take all that is on standard output for problems.
  for (const warning of warnings) console.error(`${describe(warning, " (warning)")}\n`);
  if (values.json) {
    console.log(JSON.stringify(problems, (key, value) => (key === "isWarning" ? undefined : value), 2));
  } else {
    const summary = `${count(problems.length, "problem")} in ${count(routes, "route")} and ${count(templates, "template")}.`;
    const more = warnings.length > 0 ? ` ${count(warnings.length, "warning")}.` : "";
    console.log([...problems.map((each) => describe(each, "")), summary + more].join("\n\n"));
  }
  return problems.length > 0 ? 1 : 0;
}

function describe(finding: Finding, note: string): string {
  const title = `${placeText(finding)}  ${finding.code}${note}`.trim();
  return title + `\n${finding.message}`.replaceAll("\n", "\n  ");
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
