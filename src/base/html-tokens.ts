/** A tag or a comment, as a browser would find it. The numbers are places in the markup. */
export interface Token {
  /** In lower case, with a slash first for an end tag. Empty for a comment or a doctype. */
  readonly name: string;
  readonly start: number;
  readonly tagEnd: number;
  /** An element that holds only text, such as a script, is one token. Its text is from `tagEnd` to here. */
  readonly textEnd: number;
  readonly end: number;
  /** False if the markup stops in the middle of it. */
  readonly isComplete: boolean;
}

// These follow the tokenizer of the HTML standard. Each also accepts the end of the markup, so none backtracks.
const SPACE = "\\t\\n\\f\\r ";
const ATTRIBUTE = `([^${SPACE}/>][^${SPACE}/>=]*)(?:[${SPACE}]*=[${SPACE}]*("[^"]*"?|'[^']*'?|[^${SPACE}>]*))?`;
const TAG_NAME = `/?[a-z][^${SPACE}/>]*`;
const TAG = `<(?<name>${TAG_NAME})(?:[${SPACE}/]+|${ATTRIBUTE})*(?:>|(?<cutTag>$))`;
const COMMENT = `<!--(?:-?>|[^]*?(?:--!?>|(?<cutComment>$)))`;
const OTHER = `<(?:[!?/][^>]*|$)(?:>|(?<cutOther>$))`;
const TOKEN = new RegExp(`${TAG}|${COMMENT}|${OTHER}`, "gi");
const ATTRIBUTES = new RegExp(ATTRIBUTE, "g");

const TEXT_ENDS = new Map(
  ["script", "style", "textarea", "title"].map((name) => [
    name,
    new RegExp(`</${name}(?:[${SPACE}/][^>]*)?>`, "gi"),
  ]),
);

/** Inside SVG and MathML, no element holds only text. Each of these says whether its content is such markup. */
const IS_FOREIGN = new Map([
  ["svg", true],
  ["math", true],
  ["foreignobject", false],
]);

/**
 * Finds the tags of some markup. A pattern cannot, since `<p title="<b>">` is one tag, and Marko writes it so.
 * For markup that comes in pieces, pass the same `nesting` each time.
 */
export function* tokensOf(html: string, nesting: boolean[] = []): Generator<Token> {
  for (let token = tokenFrom(html, 0, nesting); token; token = tokenFrom(html, token.end, nesting))
    yield token;
}

/** The attributes of a start tag by their names. Each value is as it was written, with its quotes. */
export function attributesOf(html: string, { name, start, tagEnd }: Token): Map<string, string> {
  const found = html.slice(start + 1 + name.length, tagEnd).matchAll(ATTRIBUTES);
  // Of two with one name, the first counts.
  return new Map([...found].reverse().map(([, key, value = ""]) => [key!.toLowerCase(), value]));
}

/** Whether the markup has an element of this name. */
export function hasElement(html: string, name: string): boolean {
  return tokensOf(html).some((token) => token.name === name);
}

/** Whether the markup starts as a whole page does. */
export function isDocument(html: string): boolean {
  let end = 0;
  for (const token of tokensOf(html)) {
    if (html.slice(end, token.start).trim() !== "") return false;
    if (token.name !== "") return token.name === "html";
    if (/^<!doctype/i.test(html.slice(token.start, token.end))) return true;
    end = token.end;
  }
  return false;
}

function tokenFrom(html: string, from: number, nesting: boolean[]): Token | undefined {
  TOKEN.lastIndex = from;
  const match = TOKEN.exec(html);
  if (!match) return undefined;
  const { name: written = "", cutTag, cutComment, cutOther } = match.groups!;
  const name = written.toLowerCase();
  const tagEnd = TOKEN.lastIndex;
  const isComplete = (cutTag ?? cutComment ?? cutOther) === undefined;
  const token = { name, start: match.index, tagEnd, textEnd: tagEnd, end: tagEnd, isComplete };
  if (!isComplete) return token;

  const textEnd = nesting.at(-1) ? undefined : TEXT_ENDS.get(name);
  if (textEnd) {
    textEnd.lastIndex = tagEnd;
    const endTag = textEnd.exec(html);
    if (endTag) return { ...token, textEnd: endTag.index, end: textEnd.lastIndex };
    return { ...token, textEnd: html.length, end: html.length, isComplete: false };
  }
  if (IS_FOREIGN.has(name) && html[tagEnd - 2] !== "/") nesting.push(IS_FOREIGN.get(name)!);
  else if (name[0] === "/" && IS_FOREIGN.has(name.slice(1))) nesting.pop();
  return token;
}
