import { childOf, isSingleValue, keysOf } from "./shapes/look-up.ts";
import { isIndex, type Shape, UNKNOWN } from "./shapes/shape.ts";

const PUNCTUATION = /[.[\]]/;

/**
 * `phones[0].number` gives "phones", "0" and "number", and `tags[]` is the same as `tags`. A dot belongs to
 * a key inside brackets, or where the schema leaves no other reading.
 */
export function toPath(name: string, shape: Shape = UNKNOWN): string[] {
  return toSteps(name, shape).filter((step) => step !== "");
}

/** A path with an empty step for each `[]`. */
export function toSteps(name: string, shape: Shape): string[] {
  const text = name.replace(/^[.\]]+/, "");
  if (text === "") return [];
  let key: string;
  let rest: string;
  if (text.startsWith("[")) {
    const end = closingBracket(text);
    [key, rest] = [text.slice(1, end), text.slice(end + 1)];
    if (shape.kind === "group" && key.includes(".") && !childOf(shape, key))
      return toSteps(key + rest, shape);
  } else {
    key = leadingKey(text, shape);
    rest = text.slice(key.length);
  }
  // A row of a list may have any key, or none.
  return [key, ...toSteps(rest, childOf(shape, key) ?? childOf(shape, "0") ?? UNKNOWN)];
}

/** The usual spelling of a path. */
export function toName(path: readonly string[]): string {
  const spell = (key: string): string => (isIndex(key) || !isPlainKey(key) ? `[${key}]` : `.${key}`);
  return path.map((key, i) => (i === 0 ? key : spell(key))).join("");
}

export function isPlainKey(key: string): boolean {
  return !PUNCTUATION.test(key);
}

function leadingKey(text: string, shape: Shape): string {
  const word = /^[^.[\]]+/.exec(text)![0];
  if (word === text) return word;
  const [named] = keysOf(shape)
    .filter((key) => key !== "" && text.startsWith(key) && /^($|[.[])/.test(text.slice(key.length)))
    .sort((a, b) => b.length - a.length);
  if (named !== undefined) return named;
  const item = shape.kind === "group" && shape.rest?.();
  return item && isSingleValue(item) ? /^[^[\]]+/.exec(text)![0] : word;
}

function closingBracket(text: string): number {
  let open = 0;
  for (let i = 0; i < text.length; i++) {
    if (text[i] === "[") open++;
    if (text[i] === "]" && --open === 0) return i;
  }
  return text.length;
}
