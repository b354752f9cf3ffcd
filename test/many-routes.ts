/**
 * The files of an app with many typed routes, one router to a folder. Each handler is inline, reads its parameters
 * and links to its neighbour. With `handle` it returns that link. In the chain, which would overflow then, it does not.
 */
export function manyRoutes(routerCount, routesEach, style = "handle") {
  const areas = Array.from({ length: routerCount }, (_, i) => `area${i}`);
  const pages = Array.from({ length: routesEach }, (_, i) => `page${i}`);
  const files = {};
  for (const [i, area] of areas.entries()) {
    const redirect = (page) =>
      `ctx.redirectTo("${areas[(i + 1) % routerCount]}.${page}", { area: ctx.params.area, id: ctx.params.id })`;
    const route = (page) => {
      const query = page === "page0" ? ", paging" : "";
      const handler = style === "chain" ? `, (ctx) => { ${redirect(page)}; }` : "";
      return `  .get("${area}.${page}", "/${page}/:id{/:tab}", staff${query}${handler})`;
    };
    const handlers = pages.map((page) => `    "${area}.${page}": (ctx) => ${redirect(page)},`);
    files[`${area}/routes.ts`] = [
      `import { createRouter, query } from "koa-waymark";`,
      `import * as v from "valibot";`,
      `import { staff } from "../guards.ts";`,
      `const paging = query(v.object({ page: v.optional(v.number(), 1), q: v.optional(v.string()) }));`,
      `export const ${area} = createRouter({ prefix: "/${area}/:area" })`,
      ...pages.map(route),
      ...(style === "chain" ? [] : ["  .handle({", ...handlers, "  })"]),
    ].join("\n");
  }
  files["guards.ts"] =
    `import { guard } from "koa-waymark";\nexport const staff = guard("staff", ({ state }) => state.isStaff);`;
  files["app.ts"] = [
    `import { createRouter, type MenuEntry } from "koa-waymark";`,
    ...areas.map((area) => `import { ${area} } from "./${area}/routes.ts";`),
    `export const router = createRouter()${areas.map((area) => `.nest(${area})`).join("")};`,
    `export const menu: MenuEntry = [{ caption: "First", to: "area0.page0", params: { area: 1, id: 1 } }];`,
    `declare module "koa-waymark" { interface Register { routes: typeof router } }`,
  ].join("\n");
  return files;
}
