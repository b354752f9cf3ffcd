import { join } from "node:path";
import { unescape } from "node:querystring";
import { finished } from "node:stream";
import { send } from "@koa/send";
import type { Context, Middleware } from "koa";
import type { Connect } from "vite";
import { isRead } from "../base/methods.ts";
import { viteBridge } from "../dev/vite-bridge.ts";
import { ASSETS_PATH } from "../marko/assets.ts";
import { serveImportedFiles } from "./imported-files.ts";

const YEAR = 365 * 24 * 60 * 60 * 1000;

/**
 * Serves the scripts and styles of the templates. Put it first in `waymark({ use })`.
 * A build's files are sent compressed and cached for a year; in development Vite serves the sources.
 */
export function assets(): Middleware {
  if (import.meta.env.PROD) return builtAssets();
  // Only a dev server has Vite to ask.
  const starting = viteBridge().assetServer?.();
  return starting ? viteAssets(starting) : serveImportedFiles;
}

function builtAssets(): Middleware {
  // This file is part of the server's bundle, which stands beside the browser's.
  const root = join(import.meta.dirname, "public", ASSETS_PATH);
  return async (ctx, next) => {
    const file = ctx.path.startsWith(ASSETS_PATH) && ctx.path.slice(ASSETS_PATH.length);
    if (!file || !isRead(ctx.method) || isSourceMap(file)) return next();
    ctx.vary("Accept-Encoding");
    try {
      await send(ctx, file, { root, immutable: true, maxage: YEAR });
    } catch (error) {
      if ((error as { status?: number }).status !== 404) throw error;
      await next();
    }
  };
}

/** A map that an earlier build has left in the folder may hold the whole source of a template. */
function isSourceMap(file: string): boolean {
  return /\.([cm]?js|css)\.map\b/i.test(unescape(file));
}

function viteAssets(starting: Promise<Connect.NextHandleFunction>): Middleware {
  return async (ctx, next) => {
    if (!(await isAnsweredBy(await starting, ctx))) return next();
    ctx.respond = false;
  };
}

function isAnsweredBy(middleware: Connect.NextHandleFunction, { req, res }: Context): Promise<boolean> {
  const { url } = req;
  // Koa starts every response at 404, while connect middleware expects 200.
  res.statusCode = 200;
  return new Promise((resolve, reject) => {
    // Unlike the event "close", this also tells of a client that has already left.
    const stopWaiting = finished(res, () => resolve(true));
    middleware(req, res, (error?: unknown) => {
      stopWaiting();
      req.url = url;
      res.statusCode = 404;
      if (error) reject(error);
      else resolve(false);
    });
  });
}
