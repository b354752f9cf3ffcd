import type { Body, Field } from "./body.ts";
import { Bytes } from "./bytes.ts";
import { type Decode, decoderFor } from "./charset.ts";
import type { Incoming } from "./incoming.ts";

const AMPERSAND = 0x26;
const EQUALS = 0x3d;
const PERCENT = 0x25;
const PLUS = 0x2b;
const SPACE = 0x20;

/** Not `URLSearchParams`, which has no limit, knows one charset, and hides bytes that are not in it. */
export async function readUrlEncoded(incoming: Incoming): Promise<Body> {
  const { ctx } = incoming;
  const fields: Field[] = [];
  const unfinished = new Bytes();
  const { charset } = ctx.request;
  if (/^(utf-16|ucs-2|unicode$)/i.test(charset))
    ctx.throw(415, "Send a URL-encoded form in UTF-8, not UTF-16.");
  const decode = decoderFor(ctx, charset);
  const takeFields = (): void => {
    for (const field of urlEncodedFields(unfinished.take(), decode)) {
      incoming.count(field[0]);
      fields.push(field);
    }
  };
  for await (const chunk of incoming.textChunks()) {
    const end = chunk.lastIndexOf(AMPERSAND) + 1;
    unfinished.add(chunk.subarray(0, end));
    if (end > 0) takeFields();
    unfinished.add(chunk.subarray(end));
  }
  takeFields();
  return { fields };
}

export function* urlEncodedFields(bytes: Buffer, decode: Decode): Generator<Field> {
  for (let start = 0, end; start < bytes.length; start = end + 1) {
    end = endOf(bytes, AMPERSAND, start);
    if (end === start) continue;
    const pair = bytes.subarray(start, end);
    const equals = endOf(pair, EQUALS, 0);
    yield [decode(unescape(pair.subarray(0, equals))), decode(unescape(pair.subarray(equals + 1)))];
  }
}

function endOf(bytes: Buffer, separator: number, start: number): number {
  const index = bytes.indexOf(separator, start);
  return index === -1 ? bytes.length : index;
}

/** A percent sign that no two hex digits follow stands for itself. */
function unescape(bytes: Buffer): Buffer {
  const plain = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i]!;
    const escaped = byte === PERCENT ? hexValue(bytes[i + 1]) * 16 + hexValue(bytes[i + 2]) : NaN;
    if (Number.isNaN(escaped)) {
      plain[length++] = byte === PLUS ? SPACE : byte;
    } else {
      plain[length++] = escaped;
      i += 2;
    }
  }
  return plain.subarray(0, length);
}

function hexValue(byte = 0): number {
  return parseInt(String.fromCharCode(byte), 16);
}
