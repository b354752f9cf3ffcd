import { fork } from "node:child_process";
import { once } from "node:events";
import { extname, relative } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { CommandError } from "./command.ts";
import type { AppFiles } from "./find-app.ts";
import { Patience } from "./patience.ts";
import type { Questions, Report } from "./probe.ts";

/**
 * Loads the app in a process of its own and asks it one question. So what the app prints stays out of the
 * command's output, and whatever it has opened ends with that process.
 */
export async function askApp<Name extends keyof Questions>(
  app: AppFiles,
  name: Name,
  input?: Parameters<Questions[Name]>[1],
): Promise<Awaited<ReturnType<Questions[Name]>>> {
  const probe = new URL(`./probe${extname(import.meta.url)}`, import.meta.url);
  const child = fork(probe, [JSON.stringify({ app, name, input })], {
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });
  const patience = new Patience();
  let printed = "";
  for (const output of [child.stdout!, child.stderr!]) {
    output.on("data", (text) => {
      printed += text;
      patience.printed();
    });
  }

  const answered = Promise.withResolvers<{ answer: unknown }>();
  child.on("message", (message) => {
    // The app may send messages of its own, such as "ready" for a process manager.
    const { waymark: report } = Object(message) as { waymark?: Report };
    if (report === "module") patience.loadedModule();
    else if (report === "loaded") patience.end();
    else if (report) answered.resolve(report);
  });
  const closed = once(child, "close").then(() => "could not be read");
  const outcome = await Promise.race([answered.promise, closed, patience.lost]);
  patience.end();
  child.kill("SIGKILL");
  if (typeof outcome === "object") return outcome.answer as Awaited<ReturnType<Questions[Name]>>;
  const entry = relative(process.cwd(), app.entry);
  // A compiler's stack runs to hundreds of lines, none of them the app's.
  const said = stripVTControlCharacters(printed).replace(
    /^ +at .*(node_modules|node:|<anonymous>\)).*\n/gm,
    "",
  );
  throw new CommandError(`The app in ${entry} ${outcome}.\n\n${said}`.trim());
}
