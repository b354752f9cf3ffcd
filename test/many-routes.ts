/** The files of an app with many typed routes. Each handler reads its parameters and links to its neighbour. */
export function manyRoutes(routerCount, routesEach) {
  const areas = Array.from({ length: routerCount }, (_, i) => `area${i}`);
  const files = {};
  for (const [i, area] of areas.entries()) {
    const routes = Array.from({ length: routesEach }, (_, page) => {
      const link = `ctx.links.to("${areas[(i + 1) % routerCount]}.page${page}", { area: ctx.params.area, id: ctx.params.id })`;
      return `  .get("${area}.page${page}", "/page${page}/:id{/:tab}", anyone, (ctx) => { ctx.body = ${link}; })`;
    });
    files[`${area}.ts`] =
      `import { anyone, createRouter } from "koa-waymark";\n` +
      `export const ${area} = createRouter({ prefix: "/${area}/:area" })\n${routes.join("\n")};\n`;
  }
  files["app.ts"] = [
    `import { createRouter, type MenuEntry } from "koa-waymark";`,
    ...areas.map((area) => `import { ${area} } from "./${area}.ts";`),
    `export const router = createRouter()${areas.map((area) => `.nest(${area})`).join("")};`,
    `export const menu: MenuEntry = [{ caption: "First", to: "area0.page0", params: { area: 1, id: 1 } }];`,
    `declare module "koa-waymark" { interface Register { routes: typeof router } }`,
  ].join("\n");
  return files;
}
