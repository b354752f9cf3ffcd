import { globSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { manyRoutes } from "./many-routes.ts";
import { typeCheck, writeProject } from "./type-check.ts";

function check(files) {
  const { folder, remove } = writeProject(files);
  onTestFinished(remove);
  return typeCheck(folder);
}

test(
  "test/types is sound, and mistakes in a template get errors that a person can read",
  { timeout: 240_000 },
  async () => {
    const files = Object.fromEntries(
      globSync("**/*.*", { cwd: "test/types" }).map((name) => [
        name,
        readFileSync(`test/types/${name}`, "utf8"),
      ]),
    );
    const mistakes = {
      "name.marko": ['<way-link to="members.shw" params={ id: 1 }/>', `Did you mean '"members.show"'?`],
      "params.marko": ['<way-link to="members.show"/>', "Property 'params' is missing"],
      "param.marko": ['<a href=$global.links.to("members.show", {})/>', "Property 'id' is missing"],
      "query-key.marko": [
        '<way-link to="list" query={ pgae: 2 }/>',
        "'pgae' does not exist in type '{ sort?",
      ],
      "query-value.marko": ['<way-form to="list" query={ sort: "age" }/>', `Type '"age"' is not assignable`],
      "own-name.marko": ['<own-link to="members.shw" params={ id: 1 }/>', `Did you mean '"members.show"'?`],
      "own-params.marko": ['<own-button to="members.show">Go</own-button>', "Property 'params' is missing"],
      "own-query.marko": ['<own-form to="list" query={ pgae: 2 }/>', "'pgae' does not exist"],
      "own-attribute.marko": ['<own-link to="home" tone="shrill"/>', `'"shrill"' is not assignable`],
      "own-field.marko": ['<own-input label="Name"/>', "Property 'name' is missing"],
      "call.marko": ['<a href=$global.links.to("hom")/>', `Argument of type '"hom"' is not assignable`],
    };
    for (const [name, [code]] of Object.entries(mistakes)) files[name] = code;

    const errors = (await check(files)).split("\n\n");
    expect(errors.map((error) => error.split(":")[0]).sort(), errors.join("\n\n")).toEqual(
      Object.keys(mistakes).sort(),
    );
    for (const error of errors) expect(error).toContain(mistakes[error.split(":")[0]][1]);
  },
);

test(
  "1,000 inline handlers that return a link type-check, and a mistake is still caught",
  { timeout: 240_000 },
  async () => {
    const wrong =
      'import type { Links } from "koa-waymark";\nexport const url = (links: Links) => links.to("area49.page19", { id: 1 });';
    expect(await check({ ...manyRoutes(50, 20), "wrong.ts": wrong })).toMatch(
      /^wrong\.ts:2[^\n]*\n.*'area' is missing[^\n]*$/s,
    );
  },
);

test("300 routes with their handlers in the chain type-check", { timeout: 240_000 }, async () => {
  expect(await check(manyRoutes(30, 10, "chain"))).toBe("");
});
