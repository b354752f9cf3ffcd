import { describe, type Route } from "../routes/route.ts";
import type { Setup } from "./load-app.ts";
import type { Finding } from "./place.ts";
import { attributeOf, attributesOf, hasSpread, placeOf, type Tag, textsAt } from "./reading/templates.ts";

/** With one of these, a library or the app's own script sends the link with another method. */
const SETS_METHOD = /^((data-)?hx-(post|put|patch|delete|method)|data-(turbo-)?method|on-?click)$/i;

/** Links to a route that does not take GET. */
export function checkLinks(setups: readonly Setup[], tags: readonly Tag[]): Finding[] {
  const links = tags.filter((tag) => tag.name === "way-link" && !tag.isIgnored && !hasSpread(tag));
  return links.flatMap((tag) => {
    const attributes = attributesOf(tag).map(({ name }) => name);
    if (attributes.some((name) => SETS_METHOD.test(name))) return [];
    const routes = setups.flatMap(({ table }) => table.routes);
    return textsAt(tag, "to").flatMap((name): Finding[] => {
      const named = routes.filter((route) => route.name === name);
      const [route] = named;
      if (!route || named.some(takesGet)) return [];
      // Such a link does open a page. Only one to DELETE cannot have been meant for that.
      const page = routes.find((other) => takesGet(other) && other.path === route.path);
      const mayWork = page !== undefined && !route.methods.includes("DELETE");
      const mayHaveScript = attributes.some((each) => each.startsWith("data-"));
      const fix = page ? `, or link to ${describe(page)}` : "";
      return [
        {
          code: "wrong-method",
          message: `A link sends GET, which ${describe(route)} does not take. Use <way-button> or <way-form>${fix}.`,
          isWarning: mayWork || mayHaveScript,
          ...placeOf(tag, attributeOf(tag, "to")),
        },
      ];
    });
  });
}

function takesGet({ methods }: Route): boolean {
  return methods.includes("GET");
}
