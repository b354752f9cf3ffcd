import { WaymarkError } from "../../base/errors.ts";
import { startTag } from "../../base/markup.ts";
import { after, type MaybeAsync } from "../../base/maybe-async.ts";
import { toHash } from "../../links/query.ts";
import { type Rendering, renderingOf } from "../../render/rendering.ts";
import type { SendingAttributes } from "../sending.ts";
import { NO_MARKUP, type TagMarkup } from "../tag-markup.ts";
import { actionOf, type ActionTarget, isOffered } from "./action.ts";
import { formStart, spareOf } from "./form-tag.ts";
import { isInForm } from "./scope.ts";

type Given = ActionTarget & SendingAttributes & { content?: Marko.Body };

/** `<way-button>`: a form of its own around a button, or inside a form a button that sends it to another route. */
export function openButton($global: object, attributes: Given): MaybeAsync<TagMarkup> {
  const rendering = renderingOf($global);
  const markup = isInForm(rendering.scope) ? inForm(rendering, attributes) : alone(rendering, attributes);
  return after(isOffered(rendering.scope, "way-button", attributes), (isShown) =>
    isShown ? { ...markup, body: attributes.content } : NO_MARKUP,
  );
}

function alone(rendering: Rendering, attributes: Given): TagMarkup {
  const spare = spareOf(attributes);
  const own = Object.fromEntries(Object.entries(attributes).filter(([name]) => !(name in spare)));
  const form = formStart(rendering, "way-button", { ...own, class: "way-button" } as unknown as Given);
  return { open: form + startTag("button", {}, spare), close: "</button></form>" };
}

function inForm({ scope }: Rendering, attributes: Given): TagMarkup {
  const { url, isGet, carried } = actionOf(scope, attributes);
  const ofTheForm = (["fragment", "swap", "history", "boost"] as const).find(
    (name) => attributes[name] !== undefined,
  );
  const fault = carried.length > 0 ? "the query of a GET" : ofTheForm && `"${ofTheForm}"`;
  if (fault) {
    throw new WaymarkError(
      "invalid-attribute",
      `Inside <way-form>, a <way-button> sends that form, so it cannot have ${fault}. Move the button out of the form.`,
    );
  }
  const own = {
    formaction: url + toHash(attributes.hash),
    formmethod: isGet ? "get" : "post",
    "data-way-confirm": attributes.confirm,
  };
  return { open: startTag("button", own, spareOf(attributes)), close: "</button>" };
}
