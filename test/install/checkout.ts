// Other tests use this checkout while these run, so it is copied, and never built in place.
import { cpSync, globSync, readdirSync, symlinkSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { run } from "./user-shell.ts";

const NOT_SOURCE =
  /^(\.git|\.scratch|\.marko-run|node_modules|dist|build|data|test-results|.*\.(tgz|tsbuildinfo))$/;

/** Copies the working tree as it is now. With `installed`, the copy shares this one's packages. */
export function copyCheckout(folder, { installed = false } = {}) {
  const filter = (path) => !NOT_SOURCE.test(basename(path));
  for (const name of readdirSync(".")) cpSync(name, join(folder, name), { recursive: true, filter });
  if (installed) symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  return folder;
}

/** Runs `npm pack` in a copy of the working tree, and gives the tarball's path. */
export async function packCheckout(folder) {
  await run("npm pack", copyCheckout(folder, { installed: true }));
  return globSync(join(folder, "*.tgz"))[0];
}

/** Commits a copy of the working tree, and gives its git URL. */
export async function commitCheckout(folder) {
  const author = "-c user.name=Test -c user.email=test@example.org -c commit.gpgsign=false";
  await run(`git init && git add --all && git ${author} commit --message Test`, copyCheckout(folder));
  return `git+file://${folder}`;
}
