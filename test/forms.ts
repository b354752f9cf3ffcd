import { bodyParser } from "@koa/bodyparser";
import multer from "@koa/multer";
import { koaBody } from "koa-body";
import { form } from "koa-waymark";
import { serveHandler } from "./site.ts";

const MULTIPART = "multipart/form-data";

/** The ways in which a body is read, each with the `enctype` of a form that it reads. */
export const PARSERS = {
  "no parser": { parse: (_, next) => next() },
  "@koa/bodyparser": { parse: bodyParser() },
  "koa-body": { parse: koaBody() },
  "koa-body with the unparsed text": { parse: koaBody({ includeUnparsed: true }) },
  "koa-body for multipart": { parse: koaBody({ multipart: true }), enctype: MULTIPART },
  "@koa/multer": { parse: multer({ defParamCharset: "utf8" }).any(), enctype: MULTIPART },
};

/** Serves one form. `send` gives the status, and the values or the errors by field that `read` gave. */
export async function serveForm(schema, { limits, tempFiles, ...options } = {}) {
  const declared = form(schema, { limits, tempFiles });
  let sent;
  const site = await serveHandler(async (ctx) => {
    sent = await declared.read(ctx);
    ctx.body = "read";
  }, options);
  const send = async (body, { path = "/", method = "POST", ...headers } = {}) => {
    sent = undefined;
    const type = typeof body === "string" && { "Content-Type": "application/x-www-form-urlencoded" };
    const response = await site.request(path, { method, body, headers: { ...type, ...headers } });
    const errors = {};
    for (const { field, message } of sent?.errors ?? [])
      errors[field] = `${errors[field] ?? ""} ${message}`.trim();
    return { status: response.status, text: await response.text(), values: sent?.values, errors };
  };
  return { ...site, send };
}
