import { openAsBlob } from "node:fs";
import type { Context } from "koa";
import { WaymarkError } from "../../base/errors.ts";
import { isContainer } from "../entries.ts";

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
export async function parsedBody(ctx: Context): Promise<[name: string, value: unknown][]> {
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
