import type { WaymarkRequest } from "../request/request.ts";
import type { Binding } from "./binding/bind.ts";
import { toDraft } from "./binding/draft.ts";
import { type Entries, isBlank, NOTHING } from "./entries.ts";
import { type Blank, type MarkKind, toBlank } from "./marks.ts";
import { toName, toPath } from "./names.ts";
import type { Redraw } from "./redraw.ts";
import { shapeAt } from "./shapes/look-up.ts";
import { isCheckbox, isIndex } from "./shapes/shape.ts";
import { Filled, type Outline } from "./state.ts";

type Path = readonly string[];

export interface Outcome {
  /** Undefined for a GET form that has not been sent yet, which shows its defaults. */
  readonly entries: Entries | undefined;
  /** Has what the schema was given, or would have been. */
  readonly binding: Binding;
  /** Only if the form is valid. */
  readonly result?: { readonly value: unknown };
  readonly redraw?: Redraw;
}

/** A form that shows exactly what was sent. */
export class Sent extends Filled {
  readonly values: unknown;
  readonly valid: boolean;
  readonly #request: WaymarkRequest;
  readonly #outcome: Outcome;
  #files: ReadonlyMap<string, readonly File[]> | undefined;

  constructor(request: WaymarkRequest, outline: Outline, outcome: Outcome) {
    super(outline, undefined);
    this.#request = request;
    this.#outcome = outcome;
    this.valid = outcome.result !== undefined;
    this.values = outcome.result?.value;
  }

  get draft(): unknown {
    return toDraft(this.outline.shape, this.#outcome.binding.input) ?? {};
  }

  get redrawn(): boolean {
    return this.redraw !== undefined;
  }

  override get redraw(): Redraw | undefined {
    return this.#outcome.redraw;
  }

  reject(...given: [message: string] | [field: string, message: string]): this {
    const [name, message] = given.length === 1 ? ["", given[0]] : given;
    // The handler counts rows as the values have them, where blank and removed ones leave no gap.
    const field = this.#outcome.binding.nameOf(toPath(name, this.outline.shape));
    this.errors.push({ field, message: this.#request.translateIfKey(message) });
    this.#request.ctx.status = 422;
    return this;
  }

  /** The files that came with a form which is shown again. No page can put them back into its inputs. */
  get lostFiles(): File[] {
    return [...this.#filesByField.keys()].flatMap((field) => this.lostFilesOf(field));
  }

  lostFilesOf(field: string): readonly File[] {
    const files = this.#filesByField.get(field) ?? [];
    const isShownAgain = this.errors.length > 0 || this.redrawn;
    // The error of a single file asks for another, and that says enough.
    const isRefused = files.length === 1 && this.errorsOf(field).length > 0;
    return isShownAgain && !isRefused ? files : [];
  }

  override valuesAt(path: Path): unknown[] {
    const { entries } = this.#outcome;
    const repeated = this.#repeatedItem(path);
    if (repeated !== undefined) return [repeated];
    if (!entries || this.#isNew(path)) return super.valuesAt(path);
    return entries.at(path)?.flatValues ?? [];
  }

  override indexesAt(path: Path): string[] {
    const { entries } = this.#outcome;
    if (!entries) return super.indexesAt(path);
    const { rows, values } = entries.at(path) ?? NOTHING;
    if (rows.length > 0) return rows.map(([index]) => index);
    return Object.keys(values).filter((index) => this.#repeatedItem([...path, index]) !== undefined);
  }

  override partsAt(path: Path): string[] {
    const { entries } = this.#outcome;
    if (!entries) return super.partsAt(path);
    const { values, children } = entries.at(path) ?? NOTHING;
    return values.every(isBlank) ? [...children.keys()] : [];
  }

  override wasSent(path: Path): boolean {
    return this.#outcome.entries?.at(path)?.isEmpty === false;
  }

  override markAt(kind: MarkKind, path: Path): string | undefined {
    const isOfList = kind === "locale" && this.#repeatedItem(path) !== undefined;
    return this.#outcome.entries?.at(isOfList ? path.slice(0, -1) : path)?.marks.get(kind);
  }

  override blankAt(path: Path): Blank | undefined {
    return toBlank(this.markAt("blank", path));
  }

  /** A list that came as one repeated name, as from `<way-hidden>`, can be shown in rows. */
  #repeatedItem(path: Path): unknown {
    const list = this.#outcome.entries?.at(path.slice(0, -1));
    if (!list || list.children.size > 0 || !isIndex(path.at(-1) ?? "")) return undefined;
    const value = list.values[Number(path.at(-1))];
    return isBlank(value) ? undefined : value;
  }

  get #filesByField(): ReadonlyMap<string, readonly File[]> {
    return (this.#files ??= new Map(filesIn(this.#outcome.entries ?? NOTHING, [])));
  }

  /** A field that a redraw brings into the form starts with its default. Checkboxes may have been there and unticked. */
  #isNew(path: Path): boolean {
    if (!this.redraw || this.#outcome.entries?.at(path)) return false;
    const shape = shapeAt(this.outline.shape, path);
    return shape !== undefined && shape.kind !== "list" && !isCheckbox(shape);
  }
}

function filesIn(entries: Entries, path: Path): [field: string, files: File[]][] {
  const files = entries.values.filter((value) => value instanceof File);
  const below = [...entries.children].flatMap(([key, child]) => filesIn(child, [...path, key]));
  return files.length > 0 ? [[toName(path), files], ...below] : below;
}
