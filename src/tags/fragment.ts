import { startTag } from "../base/markup.ts";
import { after, isPending, type MaybeAsync } from "../base/maybe-async.ts";
import { renderingOf } from "../render/rendering.ts";
import { targetOf } from "../render/fragment.ts";
import { contentOf, fitInto, lateContent } from "../render/slot-markup.ts";
import { unknownFragment } from "../render/slots.ts";

/** What `<way-fragment>` writes. Between the two, a slot that is filled late shows its placeholder. */
export interface Slot {
  readonly open: string;
  readonly isLate: boolean;
  readonly close: string;
}

/** A promise means that the page waits here for the fragment. */
export function openSlot(
  $global: object,
  attributes: { name: string; as?: string; content?: unknown },
): MaybeAsync<Slot> {
  const { name, as: element = "div", content: _placeholder, ...spare } = attributes;
  const { scope, slots, stream } = renderingOf($global);
  if (!slots) throw unknownFragment(name, []);
  const fragment = slots.named(name);
  const id = targetOf(fragment);
  const content = after(slots.fill(fragment), (result) => contentOf(scope, id, result, element));
  const close = `</${element}>`;
  if (!isPending(content) || !stream?.withoutScripts) {
    return after(content, (html) => ({
      open: startTag(element, { id }, spare) + html,
      isLate: false,
      close,
    }));
  }
  const mark = stream.append(content.then((html) => lateContent(id, scope.nonce, html)));
  return {
    open: startTag(element, { id, "aria-busy": "true" }, spare),
    isLate: true,
    close: fitInto(element, stream.withoutScripts(), { hidden: true }) + close + mark,
  };
}
