import { startTag } from "../../base/markup.ts";
import { after, type MaybeAsync } from "../../base/maybe-async.ts";
import type { MenuTree } from "../../menus/menu-types.ts";
import { renderingOf } from "../../render/rendering.ts";
import { viewerOf } from "../../render/viewer.ts";

/** The viewer's menu, for the tag that is named. */
export function loadMenu($global: object, tag: string): MaybeAsync<MenuTree> {
  return viewerOf(renderingOf($global).scope, tag).menu.load();
}

export function openMenu($global: object, spare: object): string {
  const label = renderingOf($global).scope.t("waymark.menu", {}, "Main");
  return startTag("nav", { class: "way-menu", "aria-label": label }, spare);
}

export function openBreadcrumbs($global: object, spare: object): string {
  const label = renderingOf($global).scope.t("waymark.breadcrumbs", {}, "Breadcrumbs");
  return startTag("nav", { class: "way-breadcrumbs", "aria-label": label }, spare);
}

/** The text of `<way-title>`. */
export function titleOf(
  $global: object,
  { page, site, separator }: { page?: string; site?: string; separator?: string },
): MaybeAsync<string> {
  const own = page ?? viewerOf(renderingOf($global).scope, '<way-title> without "page"').menu.title();
  return after(own, (title) => [title, site].filter(Boolean).join(separator ?? " · "));
}
