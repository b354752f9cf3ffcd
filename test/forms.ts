import { form } from "koa-waymark";
import { serveHandler } from "./site.ts";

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
