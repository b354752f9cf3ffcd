import { execFile } from "node:child_process";
import { WAYMARK } from "./dev-app.ts";

/** Runs the command to its end, and gives its exit code and what it printed. */
export function waymark(args, { cwd, env, node = [] } = {}) {
  const argv = [...node, WAYMARK, ...args.split(" ")];
  return new Promise((resolve) =>
    execFile(
      process.execPath,
      argv,
      { cwd, env: { ...process.env, VITEST: "", ...env } },
      (error, out, err) => resolve({ code: error?.code ?? 0, out, err }),
    ),
  );
}

export const places = (out) => JSON.parse(out).map(({ file, line, code }) => `${file}:${line} ${code}`);

/** Where the lines are that end in a comment with a finding's code, after "!" or, for a warning, "?". */
export const marked = (files, sign = "!") =>
  Object.entries(files).flatMap(([file, text]) =>
    text.split("\n").flatMap((line, i) => {
      const [, mark, code] = /(?:\/\/|<!--) ([!?]) ([\w-]+)/.exec(line) ?? [];
      return mark === sign ? `${file}:${i + 1} ${code}` : [];
    }),
  );
