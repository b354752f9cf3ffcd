import { setImmediate } from "node:timers/promises";
import { escapeHtml, startTag } from "../../base/markup.ts";
import type { MaybeAsync } from "../../base/maybe-async.ts";
import type { FormError } from "../../forms/form-types.ts";
import { toPath } from "../../forms/names.ts";
import { say } from "../../forms/texts.ts";
import { lostFilesSummary } from "./lost-files.ts";
import { type RenderedField, type FormScope, toId } from "./scope.ts";

export interface SummaryAttributes extends Omit<Marko.HTML.Div, "content"> {
  heading?: string;
  /** Of the heading. By default 2. */
  level?: 1 | 2 | 3 | 4 | 5 | 6;
}

/** The list of a form's errors. It waits a turn, so that the fields below it have given their labels and ids. */
export function summary(scope: FormScope, attributes: SummaryAttributes): MaybeAsync<string> {
  const errors = scope.state?.errors ?? [];
  return errors.length === 0 ? "" : setImmediate().then(() => markup(scope, errors, attributes));
}

function markup(
  scope: FormScope,
  errors: readonly FormError[],
  { heading, level = 2, ...spare }: SummaryAttributes,
): string {
  const rendered = [...scope.fields];
  const items = errors.map(({ field, message }) => {
    if (field === "") return { place: -1, html: escapeHtml(message) };
    const place = placeOf(field, rendered);
    // A field that is still waiting for data will have the usual id.
    const { id, label } = rendered[place]?.[1] ?? {
      id: `${scope.id}-${toId(toPath(field, scope.state?.outline.shape))}`,
    };
    const text = escapeHtml(label && rendered[place]![0] === field ? `${label}: ${message}` : message);
    // Turbo would fetch the page anew for a link within it.
    const html = id
      ? `${startTag("a", { href: `#${id}`, "data-turbo": "false", "hx-boost": "false" })}${text}</a>`
      : text;
    return { place: place === -1 ? rendered.length : place, html };
  });
  const list = items.sort((a, b) => a.place - b.place).map(({ html }) => `<li>${html}</li>`);
  const title = escapeHtml(heading ?? say(scope.render, "summary", { count: errors.length }));
  const open = startTag("div", { class: "way-summary", role: "alert", tabindex: -1, autofocus: true }, spare);
  const h = `h${Number(level)}`;
  return `${open}<${h}>${title}</${h}><ul>${list.join("")}</ul>${lostFilesSummary(scope)}</div>`;
}

/** The field itself. For a list or a group, its first field; for an item, the field that holds the whole list. */
function placeOf(field: string, rendered: readonly [string, RenderedField][]): number {
  const isInside = (inner: string, outer: string): boolean =>
    inner.startsWith(`${outer}.`) || inner.startsWith(`${outer}[`);
  const exact = rendered.findIndex(([name]) => name === field);
  return exact === -1
    ? rendered.findIndex(([name]) => isInside(name, field) || isInside(field, name))
    : exact;
}
