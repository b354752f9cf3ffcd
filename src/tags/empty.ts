import { startTag } from "../base/markup.ts";
import { after, isPending, type MaybeAsync } from "../base/maybe-async.ts";
import { targetOf } from "../render/fragment.ts";
import { admits } from "../render/load.ts";
import { renderingOf } from "../render/rendering.ts";
import { findFragment } from "./fragment.ts";
import { NO_MARKUP, type TagMarkup } from "./tag-markup.ts";

/** `<way-empty>`, which shows while a fragment's slot has nothing in it. The browser script keeps that true. */
export function openEmptyState(
  $global: object,
  attributes: { for: string; as?: string; content?: Marko.Body },
): MaybeAsync<TagMarkup> {
  const { for: name, as: element = "p", content: body, ...spare } = attributes;
  const rendering = renderingOf($global);
  const { scope, stream } = rendering;
  const { slots, fragment, deferral } = findFragment(rendering, name);
  const markup = (isEmpty: boolean): TagMarkup => ({
    open: startTag(element, { "data-way-empty": targetOf(fragment), hidden: !isEmpty }, spare),
    body,
    close: `</${element}>`,
  });
  return after(admits(scope, fragment), (isAllowed) => {
    // "There are none" would be untrue for someone who may not see them.
    if (!isAllowed) return NO_MARKUP;
    if (fragment.lazy && deferral) return markup(false);
    const result = slots.fill(fragment);
    // Where the slot does not hold the page up, neither does this.
    const mayComeLate = stream?.withoutScripts ?? (stream && deferral?.patience);
    if (isPending(result) && mayComeLate) return markup(false);
    return after(result, (settled) => markup(!settled.error && settled.html === ""));
  });
}
