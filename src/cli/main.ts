import { toColumns } from "../base/columns.ts";
import { quote, suggest } from "../base/error-wording.ts";
import { ownManifest } from "../base/own-manifest.ts";
import { type Command, CommandError } from "./command.ts";

/** Loaded on demand, so that one command's needs do not stop another. `node` is the oldest version that runs it. */
const COMMANDS: Readonly<Record<string, { summary: string; node: number; load(): Promise<Command> }>> = {
  new: { summary: "Write a small working app", node: 20, load: () => import("./new.ts") },
  dev: { summary: "Serve the app, and follow edits", node: 22, load: () => import("./dev/command.ts") },
  routes: {
    summary: "List the routes, or say which takes a URL",
    node: 22,
    load: () => import("./routes.ts"),
  },
  check: {
    summary: "Report mistakes in routes, menus and views",
    node: 22,
    load: () => import("./check.ts"),
  },
};

/** Runs a command line and gives its exit code: 0 for success, 1 for findings, 2 if it could not run. */
export async function main([name = "--help", ...args]: string[]): Promise<number> {
  try {
    if (name === "help" && args[0]) return await runCommand(args[0], ["--help"]);
    if (["--help", "-h", "help"].includes(name)) console.log(usage());
    else if (["--version", "-v"].includes(name)) console.log(ownManifest.version);
    else return await runCommand(name, args);
    return 0;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code?.startsWith("ERR_PARSE_ARGS"))
      console.error(`${(error as Error).message.split(". ")[0]}. See: waymark ${name} --help`);
    else console.error(error instanceof CommandError ? error.message : error);
    return 2;
  }
}

async function runCommand(name: string, args: string[]): Promise<number> {
  const known = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!known)
    throw new CommandError(`No command is named ${quote(name)}. ${suggest(name, Object.keys(COMMANDS))}`);
  if (parseInt(process.versions.node) < known.node) {
    throw new CommandError(
      `"waymark ${name}" needs Node ${known.node} or later, but this is Node ${process.versions.node}.`,
    );
  }
  const command = await known.load();
  if (!args.includes("--help") && !args.includes("-h")) return command.run(args);
  console.log(command.usage);
  return 0;
}

function usage(): string {
  return `Usage: waymark <command> [options]

${toColumns(Object.entries(COMMANDS).map(([name, { summary }]) => [`  ${name}`, summary]))}

  -h, --help     Show this, or a command's options
  -v, --version  Show the version`;
}
