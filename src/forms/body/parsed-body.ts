import { openAsBlob } from "node:fs";
import type { Context } from "koa";
import { WaymarkError } from "../../base/errors.ts";
import { isContainer } from "../entries.ts";
import { toName } from "../names.ts";
import type { Field } from "./body.ts";

/** koa-body reads this many fields of a URL-encoded body, and drops the rest without a word. */
const MOST_PARSED = 1000;

/** A file as koa-body (formidable) or @koa/multer describes it. */
interface Upload {
  readonly fieldname?: string;
  readonly originalFilename?: string;
  readonly originalname?: string;
  readonly mimetype?: string;
  readonly filepath?: string;
  readonly path?: string;
  readonly buffer?: Buffer<ArrayBuffer>;
}

interface ParsedRequest {
  readonly body?: unknown;
  readonly file?: Upload;
  readonly files?: Record<string, Upload | Upload[]>;
}

/** The fields and files that a body parser has left on `ctx.request`. */
export async function parsedBody(ctx: Context): Promise<Field[]> {
  const { body, file, files } = ctx.request as ParsedRequest;
  if (!isContainer(body)) {
    throw new WaymarkError(
      "body-consumed",
      "Other middleware has read this request's body, and left no object in ctx.request.body. Let the form read it first.",
    );
  }
  const fields = Object.entries(body);
  for (const [key, uploads] of Object.entries({ ...files, ...(file && { file }) })) {
    for (const upload of [uploads].flat()) {
      const name = upload.originalFilename ?? upload.originalname;
      if (!name) continue;
      const content = upload.buffer ?? (await openAsBlob((upload.filepath ?? upload.path)!));
      fields.push([upload.fieldname ?? key, new File([content], name, { type: upload.mimetype })]);
    }
  }
  return fields;
}

/** Throws an HTTP error if the parser has stopped at its limit. What it has dropped may be the button that was pressed. */
export function refuseIfCutOff(ctx: Context, parsed: readonly Field[]): void {
  const fields = parsed.flatMap(spelledOut);
  if (fields.length !== MOST_PARSED) return;
  const repeated = fields.map(([name, value]) => [name.replace(/\[\d+\]$/, ""), value]);
  if ([fields, repeated].some((each) => `${new URLSearchParams(each)}`.length === ctx.request.length)) return;
  ctx.throw(
    413,
    `The body parser has read only the first ${MOST_PARSED} fields of this form. Give koa-body the option "includeUnparsed: true".`,
  );
}

function spelledOut([name, value]: Field): [name: string, value: string][] {
  if (!isContainer(value)) return [[name, `${value}`]];
  return Object.entries(value).flatMap(([key, inner]) => spelledOut([toName([name, key]), inner]));
}
