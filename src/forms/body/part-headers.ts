import { MIMEType, TextDecoder } from "node:util";

/** A part's headers by their lower-case names, with each byte as one character. */
export type RawHeaders = Readonly<Record<string, readonly string[] | undefined>>;

export interface PartHeaders {
  readonly name: string | undefined;
  /** Without any folder. Undefined for text, and "" for a file input that was left empty. */
  readonly fileName: string | undefined;
  readonly type: string;
  readonly charset: string | undefined;
  readonly transferEncoding: string;
}

/** Browsers do not escape a backslash, so one that stands before the last quote is part of the value. */
const PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"((?:\\"(?!\s*(?:;|$))|[^"])*)"|([^;]*))/g;

export function readPartHeaders(headers: RawHeaders): PartHeaders {
  const parameters = new Map<string, string>();
  for (const [, key, quoted, bare] of headers["content-disposition"]?.[0]?.matchAll(PARAMETER) ?? [])
    parameters.set(key!.toLowerCase(), quoted?.replace(/\\(["\\])/g, "$1") ?? bare!.trim());
  const textOf = (key: string): string | undefined =>
    fromExtended(parameters.get(`${key}*`)) ?? fromPlain(parameters.get(key));
  const type = toMimeType(headers["content-type"]?.[0]);
  return {
    name: textOf("name"),
    fileName: textOf("filename")
      ?.replace(/^.*[/\\]/s, "")
      .replace(/^\.\.?$/, ""),
    type: type?.essence ?? "text/plain",
    charset: type?.params.get("charset") ?? undefined,
    transferEncoding: headers["content-transfer-encoding"]?.[0]?.trim().toLowerCase() ?? "binary",
  };
}

export function toMimeType(header = ""): MIMEType | undefined {
  try {
    return header ? new MIMEType(header) : undefined;
  } catch {
    return undefined;
  }
}

/** `utf-8''%C3%BC.txt`, as in RFC 8187. */
function fromExtended(value = ""): string | undefined {
  const [, charset, escaped] = /^([^']+)'[^']*'(.+)$/.exec(value) ?? [];
  return escaped && decode(Buffer.from(escaped.replace(/%[\da-f]{2}/gi, toByte), "latin1"), charset!);
}

/** Browsers escape only quotes and line ends. .NET writes `=?utf-8?B?…?=`, as in a mail. */
function fromPlain(value: string | undefined): string | undefined {
  if (value === undefined) return undefined;
  const [, charset, base64] = /^=\?([\w-]+)\?B\?([\w+/=]+)\?=$/i.exec(value) ?? [];
  const fromMail = base64 && decode(Buffer.from(base64, "base64"), charset!);
  return fromMail ?? Buffer.from(value.replace(/%(22|0D|0A)/g, toByte), "latin1").toString();
}

function toByte(escape: string): string {
  return String.fromCharCode(parseInt(escape.slice(1), 16));
}

function decode(bytes: Buffer, charset: string): string | undefined {
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
