/**
 * A page whose data was loaded after some entry holds all up to that entry, and perhaps some later changes.
 * Such a position is "loose", and is written with this mark. An exact one is the bare id.
 */
const LOOSE = "~";

export interface Position {
  readonly id: string;
  readonly isLoose: boolean;
}

export function writePosition({ id, isLoose }: Position): string {
  return isLoose ? LOOSE + id : id;
}

export function readPosition(text: string): Position {
  const isLoose = text.startsWith(LOOSE);
  return { id: isLoose ? text.slice(LOOSE.length) : text, isLoose };
}
