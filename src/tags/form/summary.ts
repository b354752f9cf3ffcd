import { setImmediate } from "node:timers/promises";
import { escapeHtml, startTag } from "../../base/markup.ts";
import type { MaybeAsync } from "../../base/maybe-async.ts";
import type { FormError } from "../../forms/form-types.ts";
import { toPath } from "../../forms/names.ts";
import { say } from "../../forms/texts.ts";
import { lostFilesSummary } from "./lost-files.ts";
import { type FormScope, toId } from "./scope.ts";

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
  const placeOf = placesAmong([...scope.fields.keys()]);
  const items = errors.map(({ field, message }) => {
    if (field === "") return { place: -1, html: escapeHtml(message) };
    const place = placeOf(field);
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

/**
 * Gives a function that finds a field among those that were rendered, or else -1. For a list or a group it finds
 * the first field inside, and for an item the field that holds the whole list.
 */
function placesAmong(names: readonly string[]): (field: string) => number {
  const own = new Map(names.map((name, place) => [name, place]));
  const firstInside = new Map<string, number>();
  for (const [place, name] of names.entries())
    for (const outer of outerNames(name)) if (!firstInside.has(outer)) firstInside.set(outer, place);
  return (field) => {
    const near = [firstInside.get(field), ...outerNames(field).map((outer) => own.get(outer))];
    const places = near.filter((place) => place !== undefined);
    return own.get(field) ?? (places.length > 0 ? Math.min(...places) : -1);
  };
}

/** `phones[0].number` gives "phones" and "phones[0]". */
function outerNames(name: string): string[] {
  return Array.from(name.matchAll(/[.[]/g), ({ index }) => name.slice(0, index));
}
