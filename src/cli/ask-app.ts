import { fork } from "node:child_process";
import { once } from "node:events";
import { extname, relative } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { CommandError } from "./command.ts";
import type { AppFiles } from "./find-app.ts";
import type { Questions } from "./probe.ts";

/** Seconds that an app may take to load. */
const PATIENCE = 60;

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
    timeout: PATIENCE * 1000,
    killSignal: "SIGKILL",
  });
  let printed = "";
  for (const output of [child.stdout!, child.stderr!]) output.on("data", (text) => (printed += text));

  // The app may send messages of its own, such as "ready" for a process manager.
  const answered = Promise.withResolvers<{ waymark: Awaited<ReturnType<Questions[Name]>> }>();
  child.on("message", (message) => "waymark" in Object(message) && answered.resolve(message as never));
  const reply = await Promise.race([answered.promise, once(child, "close").then(() => undefined)]);
  if (reply) {
    child.kill("SIGKILL");
    return reply.waymark;
  }
  const entry = relative(process.cwd(), app.entry);
  const fault = child.killed
    ? `did not call waymark() and finish loading within ${PATIENCE} seconds`
    : "could not be read";
  // A compiler's stack runs to hundreds of lines, none of them the app's.
  const said = stripVTControlCharacters(printed).replace(
    /^ +at .*(node_modules|node:|<anonymous>\)).*\n/gm,
    "",
  );
  throw new CommandError(`The app in ${entry} ${fault}.\n\n${said}`.trim());
}
