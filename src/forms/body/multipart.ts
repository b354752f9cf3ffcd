import { Busboy } from "@fastify/busboy";
import type { Context } from "koa";

type Part = [name: string, value: File | Buffer];

/** The first `most` parts of a multipart body. Text stays bytes, and a file input that was left empty is empty text. */
export async function readMultipart(ctx: Context, body: Buffer, most: number): Promise<Part[]> {
  const parts: Promise<Part>[] = [];
  try {
    await new Promise<void>((resolve, reject) => {
      const headers = { "content-type": ctx.get("Content-Type") };
      Busboy({ headers, limits: { parts: most }, isPartAFile: () => true })
        .on("file", (name = "", stream, filename, _encoding, type) => {
          const part = stream.toArray().then((chunks: Buffer<ArrayBuffer>[]): Part => {
            const isText = filename === undefined || (filename === "" && chunks.length === 0);
            return [name, isText ? Buffer.concat(chunks) : new File(chunks, filename, { type })];
          });
          parts.push(part);
          part.catch(reject);
        })
        .on("partsLimit", resolve)
        .on("finish", resolve)
        .on("error", reject)
        .end(body);
    });
    return await Promise.all(parts);
  } catch {
    return ctx.throw(400, "The multipart body is broken.");
  }
}
