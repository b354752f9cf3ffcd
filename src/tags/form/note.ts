import { startTag } from "../../base/markup.ts";
import { LAST_LOSABLE_INDEX, type MarkKind, markName, toUnsplitName } from "../../forms/marks.ts";
import { toName } from "../../forms/names.ts";
import { isIndex } from "../../forms/shapes/shape.ts";
import { type FormScope, isFirst } from "./scope.ts";

type Path = readonly string[];

export function note(kind: MarkKind, path: Path, value: string): string {
  return startTag("input", { type: "hidden", name: markName(kind, toUnsplitName(path)), value });
}

export function noteOnce(scope: FormScope, kind: MarkKind, path: Path, value: string): string {
  return isFirst(scope, markName(kind, toName(path))) ? note(kind, path, value) : "";
}

/** A note that the request has brought, written back once however many controls have the name. Undefined if none came. */
export function passedOn(scope: FormScope, kind: MarkKind, path: Path): string | undefined {
  const value = scope.state?.markAt(kind, path);
  return value === undefined ? undefined : noteOnce(scope, kind, path, value);
}

/** Notes the index of each row along a path, where a body parser could lose it. */
export function rowNotes(scope: FormScope, path: Path): string {
  if (scope.isGet) return "";
  const isLosable = (key: string): boolean => isIndex(key) && Number(key) <= LAST_LOSABLE_INDEX;
  return path
    .map((key, i) => (i > 0 && isLosable(key) ? noteOnce(scope, "row", path.slice(0, i + 1), "") : ""))
    .join("");
}
