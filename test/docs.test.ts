// Every code block in the manual names its file in its first line. A page's files must type-check together,
// and its http blocks are sent, in order, to the Koa app that its app.ts exports.
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { typeCheck, writeProject } from "./type-check.ts";

/** Followed step by step in a new app, by its own test. */
const TUTORIAL = "docs/tutorial.md";

const paths = ["README.md", "CHANGELOG.md", ...readdirSync("docs").map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith(".md"),
);
const pages = paths.filter((path) => path !== TUTORIAL && existsSync(path)).map(readPage);

test.each(pages)("each sample in $path names its file", ({ unnamed }) => expect(unnamed).toEqual([]));

// A page that registers its routes would change the types of the others, so it is checked alone.
const registers = (page) => Object.values(page.files).some((code) => /^declare module "/m.test(code));
const groups = [pages.filter((page) => !registers(page)), ...pages.filter(registers).map((page) => [page])];

test.each(groups.map((group) => ({ group, names: group.map(({ path }) => path).join(", ") })))(
  "the samples type-check: $names",
  async ({ group }) => {
    const files = group.flatMap(({ path, files }) =>
      Object.entries(files).map(([name, code]) => [join(path.replace(".md", ""), name), code]),
    );
    expect(await typeCheck(project(Object.fromEntries(files)))).toBe("");
  },
  240_000,
);

test.each(pages.filter((page) => page.exchanges.length > 0))(
  "the answers in $path are real",
  async ({ files, exchanges }) => {
    const { default: app } = await import(join(project(files), "app.ts"));
    app.silent = true;
    const server = app.listen(0, "127.0.0.1");
    await once(server, "listening");
    onTestFinished(() => void server.close().closeAllConnections());

    for (const exchange of exchanges) {
      const [asked, answered] = exchange.split(/\n\n(?=HTTP \d)/).map(readMessage);
      const [method, path] = asked.first.split(" ");
      const sent = request({
        host: "127.0.0.1",
        port: server.address().port,
        method,
        path,
        headers: asked.headers,
      });
      const [response] = await once(sent.end(asked.body), "response");
      const body = await text(response);
      expect(`HTTP ${response.statusCode}`, `${asked.first}\n${body}`).toBe(answered.first.slice(0, 8));
      for (const [name, value] of Object.entries(answered.headers)) {
        expect(`${response.headers[name.toLowerCase()]}`, `${asked.first}: ${name}`).toMatch(
          toPattern(value),
        );
      }
      if (answered.body) expect(tighten(body), asked.first).toMatch(toPattern(answered.body));
    }
  },
);

test.each(paths)("the links in %s lead somewhere", (path) => {
  const prose = readFileSync(path, "utf8").replace(/^```.*?^```$/gms, "");
  for (const [, target, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
    const file = target ? join(dirname(path), target) : path;
    expect(existsSync(file), file).toBe(true);
    if (anchor) expect(anchorsOf(file), file).toContain(anchor);
  }
});

function readPage(path) {
  const page = { path, files: {}, exchanges: [], unnamed: [] };
  for (const [, language, code] of readFileSync(path, "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms)) {
    if (language === "http") page.exchanges.push(code);
    if (!["ts", "js", "marko"].includes(language)) continue;
    const name = /^\/\/ (\S+\.\w+)\n/.exec(code)?.[1];
    if (name) page.files[name] = (page.files[name] ?? "") + code;
    else page.unnamed.push(code);
  }
  return page;
}

function project(files) {
  const { folder, remove } = writeProject(files);
  onTestFinished(remove);
  return folder;
}

function readMessage(message) {
  const [head, ...body] = message.trim().split("\n\n");
  const [first, ...lines] = head.split("\n");
  const headers = Object.fromEntries(lines.map((line) => /^([^:]+): (.*)$/.exec(line).slice(1)));
  return { first, headers, body: body.join("\n\n") };
}

/** White space around tags and after line breaks is layout, and an ellipsis stands for anything. */
function toPattern(shown) {
  return new RegExp(
    `^${tighten(shown)
      .split(/\s*…\s*/)
      .map(RegExp.escape)
      .join(".*")}$`,
    "s",
  );
}

function tighten(markup) {
  return markup
    .replace(/\s*\n\s*/g, "")
    .replace(/\s*([<>])\s*/g, "$1")
    .trim();
}

function anchorsOf(file) {
  const headings = readFileSync(file, "utf8").matchAll(/^#+ (.*)$/gm);
  return [...headings].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, "")
      .replaceAll(" ", "-"),
  );
}
