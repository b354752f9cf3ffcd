import type { Context } from "koa";

/** Adds to `Vary`. Every page does this, and `ctx.vary` would parse the whole list each time. */
export function vary({ res }: Context, fields: string): void {
  if (res.headersSent) return;
  const listed = `${res.getHeader("vary") ?? ""}`;
  if (listed === "") res.setHeader("Vary", fields);
  else if (listed !== "*" && !`, ${listed},`.includes(`, ${fields},`))
    res.setHeader("Vary", `${listed}, ${fields}`);
}
