// An editor's session with TypeScript's language service: opens one file of a project, and edits a handler in it.
// It prints the seconds that the first check took, and those of the check after each edit.
import assert from "node:assert/strict";
import { join } from "node:path";
import ts from "typescript";

const [folder, file, edits] = process.argv.slice(2) as [string, string, string];
const open = join(folder, file);
const config = ts.readConfigFile(join(folder, "tsconfig.json"), ts.sys.readFile).config;
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
const saved = ts.sys.readFile(open)!;
let text = saved;
let version = 0;

const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
  getCompilationSettings: () => options,
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => fileNames,
  getScriptVersion: (path) => (path === open ? `${version}` : "0"),
  getScriptSnapshot(path) {
    const content = path === open ? text : ts.sys.readFile(path);
    return content === undefined ? undefined : ts.ScriptSnapshot.fromString(content);
  },
});

function secondsToCheck(mistakes: number): number {
  const start = performance.now();
  const found = service.getSemanticDiagnostics(open);
  const seconds = (performance.now() - start) / 1000;
  assert.equal(
    found.length,
    mistakes,
    found.map(({ messageText }) => JSON.stringify(messageText)).join("\n"),
  );
  return seconds;
}

const first = secondsToCheck(0);
const afterEdits: number[] = [];
while (version < Number(edits)) {
  // Every other edit misspells a route's name, which shows that the answer is a real check.
  const mistakes = ++version % 2;
  text = mistakes ? saved.replace('redirectTo("', 'redirectTo("x') : saved;
  afterEdits.push(secondsToCheck(mistakes));
}
console.log(JSON.stringify({ first, afterEdits }));
