import { dirname, isAbsolute, normalize, sep } from "node:path";
import { fileURLToPath } from "node:url";

export interface Frame {
  readonly name: string | undefined;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Whether it is in the app's own code, and not in a package. */
  readonly isOwn: boolean;
}

/** The calls in a stack trace that are in files. */
export function readFrames(stack: string): Frame[] {
  // A linked copy of this package is not inside node_modules.
  const waymark = dirname(import.meta.dirname) + sep;
  return [...stack.matchAll(/^ +at (?:async )?(?:(.*?) \()?(.+?)(?:\?.*?)?:(\d+):(\d+)\)?$/gm)].flatMap(
    ([, name, where, line, column]) => {
      const file = where!.startsWith("file:///") ? fileURLToPath(where!) : normalize(where!);
      const isOwn = !file.includes(`${sep}node_modules${sep}`) && !file.startsWith(waymark);
      return isAbsolute(file) ? { name, file, line: Number(line), column: Number(column), isOwn } : [];
    },
  );
}
