import type { types as t } from "@marko/compiler";
import { quote } from "../base/error-wording.ts";
import { findingsOfAll } from "./findings-of.ts";
import type { Setup } from "./load-app.ts";
import type { Finding } from "./place.ts";
import { attributesOf, placeOf, spellings, type Tag } from "./reading/templates.ts";

const NAVIGATES =
  /^(href|action|formaction|sse-connect|hx-sse:connect|(data-)?hx-(get|post|put|patch|delete))$/;

/** Hard-coded URLs, and tags such as `<way-link>` that name no route. */
export function checkUrls(setups: readonly Setup[], tags: readonly Tag[]): Finding[] {
  return tags
    .filter(({ isIgnored }) => !isIgnored)
    .flatMap((tag) => attributesOf(tag).flatMap((attribute) => checkAttribute(setups, tag, attribute)));
}

function checkAttribute(setups: readonly Setup[], tag: Tag, attribute: t.MarkoAttribute): Finding[] {
  const { name, value } = attribute;
  const place = placeOf(tag, attribute);
  if (tag.name.startsWith("way-") && name === "to" && value.type === "StringLiteral")
    return findingsOfAll(setups, ({ resolver }) => resolver.find(value.value), place);
  return spellings(value)
    .filter((url) => isInternal(setups, tag.name, name, url))
    .map((url) => ({
      code: "hard-coded-url",
      message: `${name}=${quote(url)} is a hard-coded URL. Use <way-link to="…"> or $global.links.to("…").`,
      ...place,
    }));
}

function isInternal(setups: readonly Setup[], tag: string, attribute: string, url: string): boolean {
  if (setups.some(({ options: { origin } }) => origin && url.startsWith(`${origin.replace(/\/$/, "")}/`)))
    return true;
  const isRooted = /^\/(?!\/)/.test(url);
  // A relative path to a file is an import, which Vite resolves.
  if (attribute === "src" || (attribute === "href" && /^(link|use|image)$/.test(tag))) return isRooted;
  // An app's own tag may mean something else by `action`.
  if (NAVIGATES.test(attribute) && (attribute !== "action" || tag === "form"))
    return isRooted || !/^($|[#?…]|\/\/|[a-z][\w+.-]*:)/i.test(url.trim());
  // Anywhere else a path counts if it is a route's.
  const path = url.replace(/[?#].*/s, "");
  const isRoute = ({ table }: Setup): boolean =>
    table.routes.some((route) => route.name && route.matches(path));
  return isRooted && path !== "/" && setups.some(isRoute);
}
