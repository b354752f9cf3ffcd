import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import type { Context, Next } from "koa";
import { isRead } from "../../base/methods.ts";
import { randomToken } from "../../base/random-token.ts";
import { perRequest } from "../../request/per-request.ts";
import { requestOf, type WaymarkRequest } from "../../request/request.ts";

const folders = perRequest<string>("temp-folder");

/** A new path in a folder that belongs to this request alone. Nothing that the client sent is part of it. */
export async function tempPath(request: WaymarkRequest, parent: string): Promise<string> {
  let folder = folders.get(request);
  if (!folder) {
    await mkdir(parent, { recursive: true });
    folder = folders.set(request, await mkdtemp(join(parent, "waymark-upload-")));
  }
  return join(folder, randomToken(8, "hex"));
}

/**
 * The step that removes a request's temporary files. It waits for the handler, which goes on with a whole upload
 * when the client leaves, and for the answer, which may stream one.
 */
export function removeTempFiles(ctx: Context, next: Next): Promise<unknown> {
  if (isRead(ctx.method)) return next();
  const request = requestOf(ctx);
  return next().finally(() => {
    const folder = folders.get(request);
    if (!folder) return;
    request.onClose(() => {
      rm(folder, { recursive: true, force: true }).catch((error: unknown) => request.report(error));
    });
  });
}
