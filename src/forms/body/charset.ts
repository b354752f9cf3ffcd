import { TextDecoder } from "node:util";
import type { Context } from "koa";
import { quote } from "../../base/error-wording.ts";

/** Gives text, and throws 400 for bytes that the charset does not have. With `hasMore`, a character may be cut. */
export type Decode = (bytes: Uint8Array, hasMore?: boolean) => string;

/** Reads the charset that a client has named, or else UTF-8. Throws 415 for one that is not known. */
export function decoderFor(ctx: Context, charset: string | undefined): Decode {
  // UTF-8 includes ASCII, and is what a client that says ASCII and sends more has sent.
  const label = !charset || /^(us-)?ascii$/i.test(charset) ? "utf-8" : charset;
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(label, { fatal: true, ignoreBOM: true });
  } catch {
    return ctx.throw(415, `The charset ${quote(label)} is not known. Send the form in UTF-8.`);
  }
  const name = decoder.encoding.toUpperCase();
  return (bytes, hasMore = false) => {
    try {
      // Some versions of Node take windows-1252 for Latin-1, and lose "€", unless they decode a stream.
      if (hasMore || name === "UTF-8") return decoder.decode(bytes, { stream: hasMore });
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      return ctx.throw(400, `The form holds text that is not ${name}. Name its charset in Content-Type.`);
    }
  };
}
