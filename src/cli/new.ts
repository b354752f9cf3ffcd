import { cpSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { quote } from "../base/error-wording.ts";
import { OWN_FOLDER } from "../base/own-manifest.ts";
import { CommandError } from "./command.ts";
import { ownDependency } from "./own-dependency.ts";

export const usage = `Usage: waymark new <folder>

Writes a small working app: a layout, a menu, a guarded page, fragments, forms and tests.
The app depends on this very Waymark. The folder must be empty, or not exist yet.`;

export async function run(args: string[]): Promise<number> {
  const [given, ...others] = parseArgs({ args, allowPositionals: true }).positionals;
  if (!given) throw new CommandError("Name a folder for the app: waymark new my-app");
  if (others.length > 0)
    throw new CommandError(`Name one folder. If its name has spaces, quote it: ${quote(args.join(" "))}`);

  try {
    assertEmpty(given);
    writeApp(resolve(given));
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new CommandError(`Cannot write the app to ${quote(given)}. ${(error as Error).message}`);
  }
  console.log(nextSteps(given));
  return 0;
}

function assertEmpty(folder: string): void {
  const found = statSync(folder, { throwIfNoEntry: false });
  if (!found) return;
  if (!found.isDirectory())
    throw new CommandError(`${quote(folder)} is a file. Name a new or an empty folder.`);
  // A repository that was just made for the app has nothing to lose.
  const entry = readdirSync(folder).find((name) => name !== ".git");
  if (entry) {
    throw new CommandError(
      `The folder ${quote(folder)} is not empty: it holds ${quote(entry)}. Name a new or an empty one.`,
    );
  }
}

function writeApp(folder: string): void {
  // First, since it can fail, and the folder should then be as it was.
  const waymark = ownDependency(folder);
  cpSync(join(OWN_FOLDER, "starter"), folder, { recursive: true });
  // npm leaves a .gitignore out of a package.
  renameSync(join(folder, "gitignore"), join(folder, ".gitignore"));

  const path = join(folder, "package.json");
  const manifest = JSON.parse(readFileSync(path, "utf8")) as { name: string; dependencies: object };
  manifest.name = toPackageName(basename(folder));
  manifest.dependencies = { ...manifest.dependencies, "koa-waymark": waymark };
  writeFileSync(path, `${JSON.stringify(manifest, null, 2)}\n`);
}

/** "My Café" becomes "my-cafe". */
function toPackageName(folderName: string): string {
  const plain = folderName.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const name = plain.match(/[a-z0-9]+/g)?.join("-");
  // A package of Waymark's own name would import itself.
  return !name || name === "koa-waymark" ? "app" : name.slice(0, 214);
}

function nextSteps(given: string): string {
  const shown = /^[\w./-]+$/.test(given) ? given : `"${given}"`;
  const steps = [...(resolve(given) === resolve() ? [] : [`cd ${shown}`]), "npm install", "npm run dev"];
  const warning =
    parseInt(process.versions.node) < 22
      ? `\n\nnpm will warn that Node ${process.versions.node} is too old. That does no harm: the app installs Node 24 for its scripts.`
      : "";
  return `Wrote the app to ${resolve(given)}. Next:\n\n  ${steps.join("\n  ")}${warning}`;
}
