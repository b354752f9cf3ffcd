import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { attempt } from "./user-shell.ts";

/** A page of the manual as its texts by heading. What stands before the first is under the page's title. */
export function sectionsOf(page) {
  const sections = readFileSync(page, "utf8")
    .split(/^#{1,2} /m)
    .slice(1);
  return Object.fromEntries(sections.map((text) => [text.split("\n")[0], text]));
}

/** Does in a folder what a text's code blocks say: writes files, applies diffs, and runs `console` blocks. */
export async function follow(text, folder) {
  for (const [, language, block] of text.matchAll(/^```(\w+)\n(.*?)^```$/gms)) {
    if (language === "sh") continue;
    if (language === "console") {
      for (const step of block.split(/^\$ /m).slice(1)) await runStep(step, folder);
      continue;
    }
    const [, name, code] = /^\/\/ (\S+)\n(.*)$/s.exec(block);
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, language === "diff" ? patch(readFileSync(path, "utf8"), code) : code);
  }
}

/** The lines below a command must be in its output, where an ellipsis stands for anything. */
async function runStep(step, folder) {
  const [command, ...shown] = step.trim().split("\n");
  const { code, output } = await attempt(command, folder);
  const showsError = shown.some((line) => line.includes(" error "));
  expect(code !== 0, `${command}\n${output}`).toBe(showsError);
  for (const line of shown) expect(output).toMatch(new RegExp(line.split("…").map(RegExp.escape).join(".*")));
}

function patch(source, diff) {
  return diff.split("…\n").reduce((text, hunk) => {
    const without = (sign) => hunk.replace(new RegExp(`^[${sign}].*\n`, "gm"), "").replace(/^./gm, "");
    const parts = text.split(without("+"));
    expect(parts.length - 1, `This should match once:\n${without("+")}`).toBe(1);
    return parts.join(without("-"));
  }, source);
}
