import { quote, suggest } from "../../base/error-wording.ts";
import { WaymarkError } from "../../base/errors.ts";
import { escapeHtml, startTag } from "../../base/markup.ts";
import { isRepeatedTime, showDate } from "../../forms/binding/dates.ts";
import { decimalMark, MACHINE, readBigInt, readNumber, showNumber } from "../../forms/binding/numbers.ts";
import { readBoolean } from "../../forms/binding/scalars.ts";
import { markName } from "../../forms/marks.ts";
import { toName } from "../../forms/names.ts";
import { keysOf, shapeAt } from "../../forms/shapes/look-up.ts";
import { type Shape, UNKNOWN } from "../../forms/shapes/shape.ts";
import { Fault } from "../../forms/texts.ts";
import { toLocale } from "../../messages/locales.ts";
import { note, passedOn } from "./note.ts";
import { type FormScope, pathIn, toId } from "./scope.ts";

export interface FieldAttributes {
  /** The field's path in the schema, below any prefix: "email", "address.city", "phones[0].number". */
  name: string;
  label?: string;
  /** Help that stands under the label. */
  hint?: string;
  /** `false` leaves out the field's errors, so that `<way-errors>` can stand elsewhere. */
  errors?: boolean;
  /** Asks the form's route for the form again when this field changes, with nothing validated or saved. */
  redraw?: boolean;
}

export interface ErrorsAttributes extends Omit<Marko.HTML.Span, "content" | "id"> {
  name: string;
  /** Text between the messages. By default a line break. */
  separator?: string;
}

/** One place in a form, as the tags need it. */
export class Field {
  readonly scope: FormScope;
  readonly path: readonly string[];
  readonly name: string;
  readonly shape: Shape;
  readonly values: readonly unknown[];
  readonly errors: readonly string[];
  /** The id that the summary links to, unless the tag is given another. */
  readonly baseId: string;

  /** @throws WaymarkError if the schema has no such field, unless `mayBeForeign`. */
  constructor(scope: FormScope, name: string, mayBeForeign = false) {
    const path = pathIn(scope, name ?? "");
    const root = scope.state?.outline.shape ?? UNKNOWN;
    const shape = path.length > 0 ? shapeAt(root, path) : undefined;
    if (!shape && !mayBeForeign) throw unknownField(root, path);
    this.scope = scope;
    this.path = path;
    this.name = toName(path);
    this.shape = shape ?? UNKNOWN;
    this.values = scope.state?.valuesAt(path) ?? [];
    this.errors = scope.state?.errorsOf(this.name) ?? [];
    this.baseId = `${scope.id}-${toId(path)}`;
  }

  /** Tells the summary about a control. `turn` counts the earlier controls of this name. */
  register(label: string | undefined, givenId: unknown, canFocus = true): { id: string; turn: number } {
    const earlier = this.scope.fields.get(this.name);
    const turn = earlier ? earlier.count++ : 0;
    const id = givenId ? `${givenId}` : turn > 0 ? `${this.baseId}--${turn + 1}` : this.baseId;
    if (!earlier) this.scope.fields.set(this.name, { id: canFocus ? id : undefined, label, count: 1 });
    return { id, turn };
  }

  /** A value as a control of this type holds it. What was typed is text already, and stays as it is. */
  show(value: unknown, type: string): string {
    const { render } = this.scope;
    if (value instanceof Date) return showDate(value, type, render.site.options.timeZone);
    if (typeof value === "number") return showNumber(value, this.#localeOf(type));
    const date = /^(date|datetime-local|month)$/.test(type) && this.#dateOf(value);
    if (date) return this.show(date, type);
    if (typeof value === "string") return this.#respelled(value, type);
    return value == null || value instanceof Blob ? "" : `${value}`;
  }

  /** Whether an option is among these values. */
  holds(option: unknown, values: readonly unknown[]): boolean {
    const text = this.show(option, "option");
    return values.some((value) =>
      typeof option === "boolean" ? readBoolean(`${value}`) === option : this.show(value, "option") === text,
    );
  }

  /** Where a point groups digits, "1.234" can only be read if the form says who wrote it. So can "4.3.2026" in a query. */
  localeMark(type: string): string {
    const kind = this.#kind;
    const mayBeNumber =
      kind === "number" || kind === "bigint" || (this.scope.state && (type === "number" || type === "range"));
    const isNeeded = mayBeNumber
      ? decimalMark(this.scope.render.language.formatLocale) !== "."
      : (kind === "date" || kind === "day") && this.#localeOf(type) !== MACHINE;
    if (!isNeeded) return "";
    return startTag("input", {
      type: "hidden",
      name: markName("locale", this.name),
      value: this.#localeOf(type),
    });
  }

  /** When the clocks go back, a local time can only be read as it was stored if the form says which of the two it is. */
  momentMark(type: string): string {
    if (type !== "datetime-local" && type !== "hidden") return "";
    const { timeZone } = this.scope.render.site.options;
    // A hidden field has the whole moment, and only passes on the note of a time that was entered.
    const repeated = (type === "hidden" ? [] : this.values).flatMap((value) => {
      const date = this.#dateOf(value);
      return date && isRepeatedTime(date, timeZone) ? date.toISOString() : [];
    });
    return (
      passedOn(this.scope, "moment", this.path) ??
      (repeated.length > 0 ? note("moment", this.path, repeated.join(" ")) : "")
    );
  }

  /** The ids of what describes a control: its hint, its errors, and whatever the app adds. */
  describedBy(hintId: string | false, ...given: unknown[]): string | undefined {
    const ids = [hintId, this.errors.length > 0 && `${this.baseId}--errors`, ...given];
    return ids.filter(Boolean).join(" ") || undefined;
  }

  /** With `validate`, the element is there while it is empty, so that a screen reader announces what is put in. */
  errorsMarkup(attributes: Partial<ErrorsAttributes> = {}): string {
    const { name: _, separator, class: className, ...spare } = attributes;
    const { validates } = this.scope;
    if (this.errors.length === 0 && !validates) return "";
    const live = validates && {
      "aria-live": "polite",
      "data-way-errors": this.name,
      "data-separator": separator,
    };
    const open = startTag(
      "span",
      { id: `${this.baseId}--errors`, class: className ?? "way-errors", ...live },
      spare,
    );
    return `${open}${this.errors.map(escapeHtml).join(separator === undefined ? "<br>" : escapeHtml(separator))}</span>`;
  }

  /** A number that moves to another kind of control, as between the steps of a wizard, must keep its meaning. */
  #respelled(text: string, type: string): string {
    const marked = this.scope.state?.markAt("locale", this.path);
    const from = marked === undefined ? undefined : toLocale(marked);
    const to = this.#localeOf(type);
    const read = this.#kind === "bigint" ? readBigInt : this.#kind === "number" && readNumber;
    if (from === undefined || !read || decimalMark(from) === decimalMark(to)) return text;
    const number = read(text, from, true);
    return number instanceof Fault ? text : showNumber(number, to);
  }

  /** A stored date, or one that a hidden field has sent. A date input would show the text of that as empty. */
  #dateOf(value: unknown): Date | undefined {
    if (value instanceof Date) return value;
    if (typeof value !== "string" || this.#kind !== "date") return undefined;
    const date = new Date(value);
    return value !== "" && this.show(date, "hidden") === value ? date : undefined;
  }

  /** The kind of one value. Fixed words beside it, as in a number or "all", make no difference. */
  get #kind(): Shape["kind"] {
    const item = this.shape.kind === "list" ? this.shape.item() : this.shape;
    const open = item.kind === "union" ? item.options.filter(({ kind }) => kind !== "choice") : [];
    return (open.length === 1 ? open[0]! : item).kind;
  }

  #localeOf(type: string): string {
    return type === "text" || type === "search" ? this.scope.render.language.formatLocale : MACHINE;
  }
}

function unknownField(root: Shape, path: readonly string[]): WaymarkError {
  const wrong = Math.max(
    0,
    path.findIndex((_, i) => !shapeAt(root, path.slice(0, i + 1))),
  );
  const before = path.slice(0, wrong);
  const parent = shapeAt(root, before)!;
  const names = (parent.kind === "list" ? ["0"] : keysOf(parent)).map((key) => toName([...before, key]));
  const advice = suggest(toName(path.slice(0, wrong + 1)), names);
  return new WaymarkError(
    "unknown-field",
    `The form's schema has no field ${quote(toName(path))}. ${advice}`,
  );
}
