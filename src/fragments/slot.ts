import { startTag } from "../markup.ts";
import { after, isPending, type MaybeAsync } from "../maybe-async.ts";
import type { Rendering } from "../views/rendering.ts";
import { targetOf } from "./fragment.ts";
import { askAgainInOrder } from "./no-script.ts";
import { contentOf, fitInto, lateContent } from "./slot-markup.ts";
import { unknownFragment } from "./slots.ts";

/** What `<way-fragment>` writes. Between the two, a slot that is filled late shows its placeholder. */
export interface Slot {
  readonly open: string;
  readonly isLate: boolean;
  readonly close: string;
}

/** A promise means that the page waits here for the fragment. */
export function openSlot(
  rendering: Rendering,
  attributes: { name: string; as?: string; content?: unknown },
): MaybeAsync<Slot> {
  const { name, as: element = "div", content: _placeholder, ...spare } = attributes;
  const { visit, slots, stream } = rendering;
  if (!slots) throw unknownFragment(name, []);
  const fragment = slots.named(name);
  const id = targetOf(fragment);
  const content = after(slots.fill(fragment), (filling) => contentOf(visit, id, filling, element));
  const close = `</${element}>`;
  if (!isPending(content) || !slots.mayFillLate || !stream) {
    return after(content, (html) => ({
      open: startTag(element, { id }, spare) + html,
      isLate: false,
      close,
    }));
  }
  const mark = stream.append(content.then((html) => lateContent(id, visit.nonce, html)));
  return {
    open: startTag(element, { id, "aria-busy": "true" }, spare),
    isLate: true,
    close: fitInto(element, askAgainInOrder(visit), { hidden: true }) + close + mark,
  };
}
