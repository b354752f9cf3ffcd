import { relative, sep } from "node:path";
import type { ErrorCode } from "../base/errors.ts";

/** A line of the app's source, where one is known. The path is relative to the working directory. */
export interface Place {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
}

export interface Finding extends Place {
  readonly code:
    | ErrorCode
    | "unreachable-route"
    | "hard-coded-url"
    | "invalid-template"
    | "wrong-method"
    | "conditional-slot"
    | "repeated-slot"
    | "type-overflow"
    | "disabled-fieldset";
  readonly message: string;
  /** Whether the program may be right all the same. */
  readonly isWarning?: boolean;
}

export function toPlace(path: string, line: number | undefined): Place {
  return { file: relative(process.cwd(), path).replaceAll(sep, "/"), line };
}

export function placeText({ file, line }: Place): string {
  return [file, line].filter(Boolean).join(":");
}
