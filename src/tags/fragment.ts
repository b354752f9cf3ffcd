import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { hasElement } from "../base/html-tokens.ts";
import { startTag } from "../base/markup.ts";
import { after, isPending, type MaybeAsync } from "../base/maybe-async.ts";
import { type AnyFragment, targetOf } from "../render/fragment.ts";
import { admits } from "../render/load.ts";
import { type Deferral, type Rendering, renderingOf, type SlotSource } from "../render/rendering.ts";
import { contentOf, fitInto, lateContent } from "../render/slot-markup.ts";
import { unknownFragment } from "../render/slots.ts";
import { isInForm } from "./form/scope.ts";
import type { TagMarkup } from "./tag-markup.ts";

interface FoundFragment {
  readonly slots: SlotSource;
  readonly fragment: AnyFragment;
  readonly deferral: Deferral | undefined;
}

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
): MaybeAsync<TagMarkup> {
  const { name, as: element = "div", content: placeholder, ...spare } = attributes;
  const rendering = renderingOf($global);
  const { scope, stream } = rendering;
  const { slots, fragment, deferral } = findFragment(rendering, name);
  const slot = { id: targetOf(fragment), element, spare, placeholder };
  slots.place(fragment);

  if (fragment.lazy && deferral)
    return after(admits(scope, fragment), (isAllowed) =>
      isAllowed ? deferred(slot, deferral, true) : filled(slot, ""),
    );

  const content = after(slots.fill(fragment), (result) => contentOf(scope, slot.id, result, element));
  if (isPending(content) && stream?.withoutScripts) {
    const mark = stream.append(content.then((html) => lateContent(slot.id, scope.nonce, html)));
    return waiting(slot, {}, stream.withoutScripts(), mark);
  }
  const standsInForm = isInForm(scope);
  const fill = (html: string): TagMarkup => {
    if (standsInForm && hasElement(html, "form")) scope.report(formInForm(name));
    return filled(slot, html);
  };
  if (isPending(content) && stream && deferral?.patience) {
    return Promise.race([content, deferral.patience()]).then((html) =>
      html === undefined ? deferred(slot, deferral, false) : fill(html),
    );
  }
  return after(content, fill);
}

/** The fragment that a tag names, and how it can be left for later, if it can. */
export function findFragment({ slots }: Rendering, name: string): FoundFragment {
  if (!slots) throw unknownFragment(name, []);
  const fragment = slots.named(name);
  // A second request names only the id, and gets the first fragment that has it.
  const isFirst = slots.all.find((each) => targetOf(each) === targetOf(fragment)) === fragment;
  return { slots, fragment, deferral: isFirst ? slots.deferral : undefined };
}

/** A browser drops the inner form's tag, so its buttons would send the outer form. */
function formInForm(name: string): WaymarkError {
  return new WaymarkError(
    "invalid-form",
    `The fragment ${quote(name)} holds a form or a <way-button>, and its slot stands inside <way-form>. ` +
      `Move the slot out of the form, and tie its fields to the form with the attribute "form".`,
  );
}

function filled({ id, element, spare }: SlotElement, html: string): TagMarkup {
  return { open: startTag(element, { id }, spare) + html, close: `</${element}>` };
}

/** The browser script fetches the fragment: at once, or when the slot is about to be seen. */
function deferred(slot: SlotElement, deferral: Deferral, whenSeen: boolean): TagMarkup {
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
): TagMarkup {
  const fallback = withoutScripts && fitInto(element, withoutScripts, { hidden: true });
  return {
    open: startTag(element, { id, "aria-busy": "true", ...own }, spare),
    body: placeholder,
    close: `${fallback}</${element}>${behind}`,
  };
}
