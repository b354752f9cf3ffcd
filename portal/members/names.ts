const APOSTROPHES = /['`´‘’‛′＇ʹʻʼʽʾʿ]/g;

// Letters that Unicode does not take apart into a plain one and an accent.
const PLAIN_LETTERS: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  þ: "th",
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  ħ: "h",
  ı: "i",
  ŋ: "n",
  ə: "e",
  ς: "σ",
};

/** How German and Nordic writers type these letters on a keyboard that lacks them. */
const SPELT_OUT: Record<string, string> = { ä: "ae", ö: "oe", ü: "ue", ø: "oe", å: "aa" };

/** Names and queries count up to here, which keeps keys within what an index takes. */
const MAX_FOLDED_LENGTH = 200;
const MAX_WORDS = 12;

/** Sorts after z, and starts the sort key of every name that does not begin with A to Z. */
export const OTHER_SCRIPTS = "~";

/** A name as it is stored and shown. */
export function tidyName(name: string): string {
  return name
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .normalize("NFC")
    .toWellFormed();
}

/** `Émile O’Brien` gives `emile obrien`. */
export function sortKey(name: string): string {
  const key = searchTerms(name).join(" ");
  return /^[a-z]/.test(key) ? key : OTHER_SCRIPTS + key;
}

/** The words of a query, without case, accents and apostrophes. */
export function searchTerms(query: string): string[] {
  return fold(query.replace(APOSTROPHES, "")).match(/[\p{L}\p{N}]+/gu) ?? [];
}

/**
 * The keys by whose beginnings a name is found. Each word starts one, with the later words run on so that
 * `obrien` finds O’Brien, and the earlier ones after a space to sort by. Each comes again under the initial of
 * every other word, so that a search for two words reads few rows however common both are.
 *
 * `Émile Roy` gives `emileroy`, `+r emileroy`, `roy emile` and `+e roy emile`. `Müller` gives `muller` and `mueller`.
 */
export function nameKeys(name: string): string[] {
  const speltOut = name.replace(/\P{ASCII}/gu, (letter) => SPELT_OUT[letter.toLowerCase()] ?? letter);
  const spellings = speltOut === name ? [name] : [name, speltOut];
  return [...new Set(spellings.flatMap(keysOfSpelling))];
}

function keysOfSpelling(name: string): string[] {
  // Chinese and Japanese names have no spaces, so there each character counts as a word.
  const words = searchTerms(name.replace(APOSTROPHES, " ").replace(/\p{sc=Han}/gu, " $& "));
  const starts = words.slice(0, MAX_WORDS);
  return starts.flatMap((_, index) => {
    const key = [words.slice(index).join(""), ...words.slice(0, index)].join(" ");
    return [key, ...starts.toSpliced(index, 1).map((other) => underInitial(other, key))];
  });
}

/** No word starts with + or @, so the three kinds of key never mix. */
export function underInitial([initial]: string, key: string): string {
  return `+${initial} ${key}`;
}

export function emailKey(email: string): string {
  return `@${email}`;
}

function fold(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{M}\p{Cf}]/gu, "")
    .replace(/\P{ASCII}/gu, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .slice(0, MAX_FOLDED_LENGTH);
}
