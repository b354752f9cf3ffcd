// Runs in the process that `askApp` starts.
import { checkApp } from "./check-app.ts";
import { CommandError } from "./command.ts";
import type { AppFiles } from "./find-app.ts";
import { type LoadedApp, loadApp } from "./load-app.ts";
import { listRoutes, matchUrl } from "./route-answers.ts";

const QUESTIONS = { list: listRoutes, match: matchUrl, check: checkApp };

export type Questions = typeof QUESTIONS;

/** What this process tells the command: that the app has got to another module, that it has loaded, and the answer. */
export type Report = "module" | "loaded" | { answer: unknown };

const tell = (waymark: Report): unknown => process.send!({ waymark });

const { app, name, input } = JSON.parse(process.argv[2]!) as {
  app: AppFiles;
  name: keyof Questions;
  input: unknown;
};
// The app should see the arguments of a normal start.
process.argv.splice(1, Infinity, app.entry);

try {
  const answer = QUESTIONS[name] as (app: LoadedApp, input: unknown) => unknown;
  const loaded = await loadApp(app, () => tell("module"));
  tell("loaded");
  tell({ answer: await answer(loaded, input) });
} catch (error) {
  const text = error instanceof CommandError ? error.message : ((error as Error | undefined)?.stack ?? error);
  process.stderr.write(`${text}\n`, () => process.exit(2));
}
