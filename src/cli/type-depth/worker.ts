// Runs in the thread that `checkHandlers` starts, with the app's own TypeScript.
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import type TypeScript from "typescript";
import { eagerLinks, registeredRoutes } from "./eager-links.ts";

export interface Spot {
  readonly path: string;
  readonly line: number;
}

/** So few fit the stack beside any chain that fits it alone, which spares most apps the seconds of a trial. */
const HARMLESS = 3;

// oxlint-disable-next-line unicorn/require-post-message-target-origin -- a thread's port has no origin
parentPort!.postMessage(overflowingFunctions(workerData as string));

function overflowingFunctions(entry: string): Spot[] {
  const ts = typeScriptOf(entry);
  const configPath = ts?.findConfigFile(dirname(entry), ts.sys.fileExists);
  if (!ts || !configPath) return [];
  const { config = {} } = ts.readConfigFile(configPath, ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, dirname(configPath));

  const ownFilesOnly = ts.createProgram(fileNames, { ...options, noLib: true, noResolve: true, types: [] });
  const suspects = eagerLinks(ts, ownFilesOnly);
  if (suspects.length <= HARMLESS || !overflows(ts, ts.createProgram(fileNames, options))) return [];
  return suspects.map((node) => {
    const file = node.getSourceFile();
    return { path: file.fileName, line: file.getLineAndCharacterOfPosition(node.getStart()).line + 1 };
  });
}

/** How many are too many depends on the length of the chains, so this tries it. */
function overflows(ts: typeof TypeScript, program: TypeScript.Program): boolean {
  const checker = program.getTypeChecker();
  try {
    for (const type of registeredRoutes(ts, program)) checker.getTypeFromTypeNode(type);
    return false;
  } catch (error) {
    if (error instanceof RangeError) return true;
    throw error;
  }
}

/** Undefined for an app in plain JavaScript, and for TypeScript 7, which is not written in JavaScript. */
function typeScriptOf(entry: string): typeof TypeScript | undefined {
  try {
    const ts = createRequire(entry)("typescript") as Partial<typeof TypeScript>;
    return ts.createProgram ? (ts as typeof TypeScript) : undefined;
  } catch {
    return undefined;
  }
}
