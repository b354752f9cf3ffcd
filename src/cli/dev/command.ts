import { existsSync } from "node:fs";
import { relative } from "node:path";
import { parseArgs } from "node:util";
import { quote } from "../../base/error-wording.ts";
import { CommandError } from "../command.ts";
import { findApp } from "../find-app.ts";

export const usage = `Usage: waymark dev [entry] [options]

Serves the app for development. An edit to a template shows without a restart. An edit to other code
restarts the app. Open pages reload by themselves.

  entry                The module that starts the app. By default the one in package.json's
                       scripts, or else server, app or index, here or in src/
  -c, --config FILE    The Vite config. By default the nearest to the entry that sets up Marko
  -p, --port PORT      Sets PORT for the app
      --env FILE       Reads the app's environment from a file, at each start
      --inspect        Lets a debugger attach to the app`;

const OPTIONS = {
  entry: { type: "string", short: "e" },
  config: { type: "string", short: "c" },
  port: { type: "string", short: "p" },
  env: { type: "string" },
  inspect: { type: "boolean" },
} as const;

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { port, env: envFile } = values;
  if (positionals.length > 1) throw new CommandError(`Name one entry, not ${quote(positionals.join(" "))}.`);
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65_536))
    throw new CommandError(`${quote(port)} is no port. Give a number up to 65535.`);
  if (envFile !== undefined && !existsSync(envFile))
    throw new CommandError(`There is no file ${quote(envFile)}.`);

  const app = findApp({ entry: positionals[0] ?? values.entry, config: values.config });
  if (!app.viteConfig) {
    throw new CommandError(
      `"waymark dev" needs a Vite config with the plugin from "koa-waymark/vite", and found none. ` +
        `Without Marko templates, run: NODE_ENV=development node --watch ${relative(".", app.entry)}`,
    );
  }
  if (port !== undefined) process.env.PORT = port;
  process.env.NODE_ENV ||= "development";
  const nodeOptions = [
    ...(envFile ? [`--env-file=${envFile}`] : []),
    ...(values.inspect ? ["--inspect"] : []),
  ];

  // Vite is an optional package, which --help and the messages above must not need.
  const { EditLoop } = await import("./edit-loop.ts");
  const loop = await EditLoop.start(app, nodeOptions);
  // Vite and its plugins throw outside any request for a message on their socket that they do not expect.
  process.on("uncaughtException", (error) => console.error(error));
  await new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
  await loop.stop();
  // Vite's watcher, its sockets and other plugins' timers would keep the process alive.
  return process.exit(0);
}
