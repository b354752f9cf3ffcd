// Runs in the process that `askApp` starts.
import { checkApp } from "./check-app.ts";
import { CommandError } from "./command.ts";
import type { AppFiles } from "./find-app.ts";
import { type LoadedApp, loadApp } from "./load-app.ts";
import { listRoutes, matchUrl } from "./route-answers.ts";

const QUESTIONS = { list: listRoutes, match: matchUrl, check: checkApp };

export type Questions = typeof QUESTIONS;

const { app, name, input } = JSON.parse(process.argv[2]!) as {
  app: AppFiles;
  name: keyof Questions;
  input: unknown;
};
// The app should see the arguments of a normal start.
process.argv.splice(1, Infinity, app.entry);

try {
  const answer = QUESTIONS[name] as (app: LoadedApp, input: unknown) => unknown;
  process.send!({ waymark: await answer(await loadApp(app), input) });
} catch (error) {
  const text = error instanceof CommandError ? error.message : ((error as Error | undefined)?.stack ?? error);
  process.stderr.write(`${text}\n`, () => process.exit(2));
}
