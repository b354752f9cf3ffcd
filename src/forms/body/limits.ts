import { tmpdir } from "node:os";
import { quote, suggest } from "../../base/error-wording.ts";
import { WaymarkError } from "../../base/errors.ts";

export interface Limits {
  /**
   * Of the whole body, files included. By default 1 MiB, or 10 MiB if the schema has a file. A file that does not
   * fit is an error at its field, and too much text gives 413.
   */
  bytes: number;
  /** Of each file. More is an error at its field. A higher limit raises the default of `bytes`. */
  fileBytes: number;
  /** Values and files. By default 1,000. More gives 413. */
  fields: number;
  /** Steps in a name: `phones[0].number` has three. By default 8. More gives 400. */
  depth: number;
}

export interface BodyOptions {
  limits?: Partial<Limits>;
  /**
   * Writes uploads to temporary files instead of holding them in memory: `true` for the system's folder, or a
   * folder's path. They are removed when the request has been answered.
   */
  tempFiles?: boolean | string;
}

/** How one form reads a body. */
export interface BodyRules extends Limits {
  /** Of all that is not a file. It is always held in memory, so it does not grow with the limit for temporary files. */
  readonly textBytes: number;
  readonly hasFile: boolean;
  readonly tempFolder: string | undefined;
}

export const MIB = 1024 * 1024;

export const LONGEST_NAME = 500;

/** @throws WaymarkError for a limit or a folder that is none. */
export function toBodyRules({ limits = {}, tempFiles = false }: BodyOptions, hasFile: boolean): BodyRules {
  checkLimits(limits ?? {});
  if (typeof tempFiles !== "boolean" && (typeof tempFiles !== "string" || tempFiles === ""))
    throw invalid(`"tempFiles" is ${quote(tempFiles)}, but must be true or a folder's path.`);
  const usual = hasFile ? 10 * MIB : MIB;
  const { bytes: given, fileBytes, fields = 1000, depth = 8 } = limits ?? {};
  const bytes = given ?? Math.max(usual, (fileBytes ?? 0) + MIB);
  return {
    bytes,
    fileBytes: Math.min(fileBytes ?? bytes, bytes),
    fields,
    depth,
    textBytes: tempFiles ? Math.min(bytes, usual) : (given ?? usual),
    hasFile,
    tempFolder: tempFiles === true ? tmpdir() : tempFiles || undefined,
  };
}

function checkLimits(limits: Partial<Limits>): void {
  const names: (keyof Limits)[] = ["bytes", "fileBytes", "fields", "depth"];
  for (const [name, limit] of Object.entries(limits)) {
    if (!names.includes(name as keyof Limits))
      throw invalid(`A form has no limit ${quote(name)}. ${suggest(name, names)}`);
    if (!Number.isInteger(limit) || limit < 1)
      throw invalid(`The limit ${quote(name)} is ${quote(limit)}, but must be a whole number above 0.`);
  }
}

function invalid(message: string): WaymarkError {
  return new WaymarkError("invalid-form", message);
}
