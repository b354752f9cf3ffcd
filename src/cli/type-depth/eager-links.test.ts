import { join, relative } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { marked } from "../../../test/command-line.ts";
import { scratchApp } from "../../../test/scratch-app.ts";
import { eagerLinks } from "./eager-links.ts";

const FILES = {
  "types.ts": `import type { build } from "./routes.ts";
type Routes = ReturnType<typeof build>;
declare module "koa-waymark" { interface Register { routes: Routes } }`,
  "routes.ts": `import exported from "./exported.ts";
import * as parts from "./parts.ts";
export function build() {
  return createRouter().nest(parts.chained).nest(parts.handled).nest(exported);
}`,
  "exported.ts": `export default createRouter().get("a", "/").handle({
  a: (ctx) => ctx.redirectTo("a"), // ? eager
});`,
  "parts.ts": `const signedIn = guard("signed in", () => true, {
  otherwise: (ctx) => ctx.redirectTo("a"), // ? eager
});
const named = (ctx: Context) => ctx.redirectTo("a");
const back = (ctx: Context) => ctx.redirectTo("a"); // ? eager
const declared = (ctx: Context): void => ctx.redirectTo("a");
export const chained = createRouter()
  .get("b", "/", (ctx) => ctx.redirectTo("a")) // ? eager
  .get("c", "/", (ctx) => { ctx.redirectTo("a"); })
  .get("d", "/", (ctx): void => ctx.redirectTo("a"))
  .get("e", "/", named)
  .get("f", "/", (ctx) => back(ctx))
  .get("g", "/", (ctx) => declared(ctx))
  .get("h", "/", async (ctx) => { // ? eager
    const url = ctx.links.to("a");
    if (url) return ctx.view(Page, { url });
  })
  .get("i", "/", async (ctx) => {
    if (!ctx.state.user) return ctx.view(Page);
    await ctx.fragments([], { otherwise: () => ctx.redirectTo("a") });
  })
  .group("/in", (group) =>
    group.get("j", "/", function (ctx) { return ctx.forward("a"); }), // ? eager
  );
export const handled = createRouter().get("k", "/", signedIn).handle({ k: (ctx) => ctx.redirectTo("a") });
export const unregistered = createRouter().get("l", "/", (ctx) => ctx.redirectTo("a"));`,
};

test("finds the functions whose links TypeScript reads for the type of the routes, and no others", () => {
  const folder = scratchApp(FILES);
  const paths = Object.keys(FILES).map((name) => join(folder, name));
  const options = { noLib: true, noResolve: true, types: [], module: ts.ModuleKind.Preserve };
  const found = eagerLinks(ts, ts.createProgram(paths, options)).map((node) => {
    const file = node.getSourceFile();
    const { line } = file.getLineAndCharacterOfPosition(node.getStart());
    return `${relative(folder, file.fileName)}:${line + 1} eager`;
  });
  expect(found.sort()).toEqual(marked(FILES, "?").sort());
});
