/**
 * A page whose data was loaded after some entry holds all up to that entry, and perhaps some later changes.
 * Such a position is "loose", and is written with this mark. An exact one is the bare id.
 */
const LOOSE = "~";
/** Stands between the id and the refusals. */
const SEPARATOR = ".";

export interface Position {
  readonly id: string;
  readonly isLoose: boolean;
  /** If the page has guarded fragments: which of them are empty, as `refusalsOf` writes it. */
  readonly refusals: string | undefined;
}

export function writePosition({ id, isLoose, refusals }: Position): string {
  return (isLoose ? LOOSE : "") + id + (refusals === undefined ? "" : SEPARATOR + refusals);
}

export function readPosition(text: string): Position {
  const isLoose = text.startsWith(LOOSE);
  const [id = "", refusals] = text.slice(isLoose ? LOOSE.length : 0).split(SEPARATOR);
  return { id, isLoose, refusals };
}
