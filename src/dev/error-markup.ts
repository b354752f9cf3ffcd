import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { escapeHtml } from "../base/markup.ts";
import { type Frame, readFrames } from "./frames.ts";

/** Lines shown on each side of the one that failed. */
const CONTEXT = 4;

/** What Vite adds to an error in compiling. Marko's own errors carry `label`. */
interface CompileError extends Error {
  plugin?: string;
  id?: string;
  label?: string;
  loc?: { line?: number };
}

/** An error and its causes, each with the line of the app's source that is nearest to it. */
export function errorMarkup(error: Error, heading: string): string {
  return withCauses(error)
    .map((each, i) => (i === 0 ? describe(each, heading, "") : describe(each, "h3", "Caused by ")))
    .join("");
}

function withCauses(error: Error): Error[] {
  const chain = new Set([error]);
  for (const { cause } of chain) if (cause instanceof Error) chain.add(cause);
  return [...chain];
}

function describe(error: CompileError, heading: string, lead: string): string {
  const message = stripVTControlCharacters(`${error.label ?? error.message}`).trim();
  const [first, ...rest] = message.split("\n");
  // A message may quote a user's text, which must not pass for a call and name a file to show.
  const stack = error.stack ?? "";
  const start = stack.indexOf(error.message);
  const frames = start === -1 ? [] : readFrames(stack.slice(start + error.message.length));
  const place = compilePlace(error) ?? frames.find(({ isOwn }) => isOwn);
  return [
    `<${heading} class="error">${escapeHtml(`${lead}${error.name}: ${first}`)}</${heading}>`,
    rest.length > 0 ? `<pre>${escapeHtml(rest.join("\n"))}</pre>` : "",
    place ? excerpt(place.file, place.line) : "",
    `<details${place ? "" : " open"}><summary>Stack</summary><pre>`,
    frames.length > 0 ? frames.map(frameMarkup).join("\n") : escapeHtml(stripVTControlCharacters(stack)),
    "</pre></details>",
  ].join("");
}

/** Marko and the TypeScript parser give the line only in their messages. */
function compilePlace({
  plugin,
  id,
  loc,
  message,
}: CompileError): { file: string; line: number } | undefined {
  if (!plugin || !id) return undefined;
  const line = loc?.line ?? Number(/:(\d+):\d+/.exec(stripVTControlCharacters(message))?.[1]);
  return line ? { file: id.replace(/\?.*/, ""), line } : undefined;
}

function excerpt(file: string, line: number): string {
  const from = Math.max(1, line - CONTEXT);
  const rows = linesOf(file)
    .slice(from - 1, line + CONTEXT)
    .map((text, i) => {
      const element = from + i === line ? "mark" : "span";
      return `<${element} data-line="${from + i}">${escapeHtml(text)}</${element}>`;
    });
  return `<figure><figcaption>${placeMarkup(file, line)}</figcaption><pre class="source">${rows.join("")}</pre></figure>`;
}

function linesOf(file: string): string[] {
  try {
    return readFileSync(file, "utf8").trimEnd().split(/\r?\n/);
  } catch {
    // Generated modules have a path but no file.
    return [];
  }
}

function frameMarkup({ name = "", file, line, isOwn }: Frame): string {
  const text = `${placeMarkup(file, line)} ${escapeHtml(name)}`;
  return isOwn ? `<b>${text}</b>` : text;
}

function placeMarkup(file: string, line: number): string {
  return escapeHtml(`${relative(process.cwd(), file)}:${line}`);
}
