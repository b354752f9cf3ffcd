import { startTag } from "../base/markup.ts";
import { after, isPending, type MaybeAsync } from "../base/maybe-async.ts";
import { type AnyFragment, targetOf } from "../render/fragment.ts";
import { admits } from "../render/load.ts";
import { type Deferral, type Rendering, renderingOf, type SlotSource } from "../render/rendering.ts";
import { contentOf, fitInto, lateContent } from "../render/slot-markup.ts";
import { unknownFragment } from "../render/slots.ts";
import type { Frame } from "./frame.ts";

interface SlotElement {
  readonly id: string;
  readonly element: string;
  readonly spare: object;
  readonly placeholder: Marko.Body | undefined;
}

/** `<way-fragment>`, whose body is a placeholder. A promise means that the page waits here for the fragment. */
export function openSlot(
  $global: object,
  attributes: { name: string; as?: string; content?: Marko.Body },
): MaybeAsync<Frame> {
  const { name, as: element = "div", content: placeholder, ...spare } = attributes;
  const rendering = renderingOf($global);
  const { scope, stream } = rendering;
  const [slots, fragment] = find(rendering, name);
  const { deferral } = slots;
  const slot = { id: targetOf(fragment), element, spare, placeholder };

  if (fragment.lazy && deferral)
    return after(admits(scope, fragment), (isAllowed) =>
      isAllowed ? deferred(slot, deferral, true) : filled(slot, ""),
    );

  const content = after(slots.fill(fragment), (result) => contentOf(scope, slot.id, result, element));
  if (isPending(content) && stream?.withoutScripts) {
    const mark = stream.append(content.then((html) => lateContent(slot.id, scope.nonce, html)));
    return waiting(slot, {}, stream.withoutScripts(), mark);
  }
  if (isPending(content) && stream && deferral?.patience) {
    return Promise.race([content, deferral.patience()]).then((html) =>
      html === undefined ? deferred(slot, deferral, false) : filled(slot, html),
    );
  }
  return after(content, (html) => filled(slot, html));
}

/** `<way-empty>`, which shows while a fragment's slot has nothing in it. The browser script keeps that true. */
export function openEmptyState(
  $global: object,
  attributes: { for: string; as?: string; content?: Marko.Body },
): MaybeAsync<Frame> {
  const { for: name, as: element = "p", content: body, ...spare } = attributes;
  const rendering = renderingOf($global);
  const [slots, fragment] = find(rendering, name);
  const frame = (isEmpty: boolean): Frame => ({
    open: startTag(element, { "data-way-empty": targetOf(fragment), hidden: !isEmpty }, spare),
    body,
    close: `</${element}>`,
  });
  return after(admits(rendering.scope, fragment), (isAllowed) => {
    // "There are none" would be untrue for someone who may not see them.
    if (!isAllowed) return { open: "", close: "" };
    if (fragment.lazy && slots.deferral) return frame(false);
    const result = slots.fill(fragment);
    // Where the slot does not hold the page up, neither does this.
    const mayComeLate = rendering.stream?.withoutScripts ?? (rendering.stream && slots.deferral?.patience);
    if (isPending(result) && mayComeLate) return frame(false);
    return after(result, (settled) => frame(!settled.error && settled.html === ""));
  });
}

function find({ slots }: Rendering, name: string): [SlotSource, AnyFragment] {
  if (!slots) throw unknownFragment(name, []);
  return [slots, slots.named(name)];
}

function filled({ id, element, spare }: SlotElement, html: string): Frame {
  return { open: startTag(element, { id }, spare) + html, close: `</${element}>` };
}

/** The browser script fetches the fragment: at once, or when the slot is about to be seen. */
function deferred(slot: SlotElement, deferral: Deferral, whenSeen: boolean): Frame {
  return waiting(
    slot,
    { "data-way-load": deferral.url(), "data-way-seen": whenSeen },
    deferral.withoutScripts(),
  );
}

function waiting(
  { id, element, spare, placeholder }: SlotElement,
  own: object,
  withoutScripts: string,
  behind = "",
): Frame {
  const fallback = withoutScripts && fitInto(element, withoutScripts, { hidden: true });
  return {
    open: startTag(element, { id, "aria-busy": "true", ...own }, spare),
    body: placeholder,
    close: `${fallback}</${element}>${behind}`,
  };
}
