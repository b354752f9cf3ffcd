import Router from "@koa/router";
import { allOf, anyone, createLinks, fragment, guard, waymark } from "koa-waymark";
import { expect, test } from "vitest";

test.each([
  ["waymark()", "menus", "menu", (options) => waymark({ routers: [], ...options })],
  ["createLinks()", "bases", "base", (options) => createLinks(new Router(), options)],
  ['The guard "staff"', "otherwize", "otherwise", (options) => guard("staff", () => true, options)],
  ['The guard "allOf(anyone)"', "named", "name", (options) => allOf([anyone], options)],
  ['The fragment "rows"', "swop", "swap", (options) => fragment("rows", "view", {}, options)],
])("%s refuses a misspelt option, and names the nearest", (owner, wrong, right, make) => {
  expect(() => make({ [wrong]: 1 })).toThrow(`${owner} has no option "${wrong}". Did you mean "${right}"?`);
});
