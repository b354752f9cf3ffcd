import { isContainer } from "../entries.ts";
import type { Body } from "./body.ts";
import { Bytes } from "./bytes.ts";
import { type Decode, decoderFor } from "./charset.ts";
import type { Incoming } from "./incoming.ts";

/** How many bytes it takes to tell the charset. */
const START = 3;

/** Reads JSON, in the charset that its first bytes show, or else the one that the client has named. */
export async function readJson(incoming: Incoming): Promise<Body> {
  const { ctx } = incoming;
  const check = structureCheck(incoming);
  const start = new Bytes();
  let decode: Decode | undefined;
  let text = "";
  const add = (bytes: Buffer, hasMore: boolean): void => {
    decode ??= decoderFor(ctx, charsetShownBy(bytes) ?? ctx.request.charset);
    const piece = decode(bytes, hasMore);
    check(piece);
    text += piece;
  };
  for await (const chunk of incoming.textChunks()) {
    start.add(chunk);
    if (start.length >= START) add(start.take(), true);
  }
  if (incoming.received === 0) return { fields: [] };
  add(start.take(), false);

  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    // Only the place, since the parser's message can quote the body, and that may hold a password.
    const place = / \(line \d+ column \d+\)$/.exec((error as Error).message)?.[0] ?? "";
    ctx.throw(400, `The body is not valid JSON${place}.`);
  }
  if (!isContainer(json)) return ctx.throw(400, "The body must be a JSON object.");
  return { fields: [], json };
}

/** A byte-order mark, or the zero that UTF-16 puts beside JSON's first character. */
function charsetShownBy([first, second, third]: Buffer): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return (first === 0xff && second === 0xfe) || second === 0 ? "utf-16le" : undefined;
}

/** Follows the commas and brackets as they arrive. Once parsed, a list of `{}` takes twenty times its text's size. */
function structureCheck(incoming: Incoming): (piece: string) => void {
  const { depth: deepest } = incoming.rules;
  let depth = 0;
  let isInText = false;
  let isEscaped = false;
  return (piece) => {
    for (let i = 0; i < piece.length; i++) {
      const char = piece[i];
      if (isEscaped) isEscaped = false;
      else if (char === '"') isInText = !isInText;
      else if (isInText) isEscaped = char === "\\";
      else if (char === ",") incoming.count();
      else if (char === "}" || char === "]") depth--;
      // The body's own braces are no step in a name.
      else if ((char === "{" || char === "[") && ++depth > deepest + 1)
        incoming.ctx.throw(400, `The body is nested deeper than ${deepest} levels.`);
    }
  };
}
