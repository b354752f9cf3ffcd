import type { Context } from "koa";

export interface FormError {
  /** Such as "phones[0].number". Empty for an error of the whole form. */
  readonly field: string;
  readonly message: string;
}

/** What a view takes to show a form: blank, filled with stored values, or as it was sent. */
export interface FormState {
  readonly errors: readonly FormError[];
}

export interface Rejectable<Input> extends FormState {
  /**
   * What was entered, in the schema's input types but unchecked, also if the form is not valid. Text that cannot be
   * read as its type is left out. `filled()` takes this.
   */
  readonly draft: Draft<Input>;
  /** Whether a row button, `<way-redraw>` or a field with `redraw` sent the form. It is then neither validated nor valid. */
  readonly redrawn: boolean;
  /** Adds an error of the whole form, and makes the status 422. A message may be a key in the bundles. */
  reject(message: string): FormState;
  /** Adds an error to one field, and makes the status 422. */
  reject(field: FieldName<Input>, message: string): FormState;
}

/** A form as it was sent. Only a valid one has values. */
export type SentForm<Input, Output> = Rejectable<Input> &
  (
    { readonly valid: true; readonly values: Output } | { readonly valid: false; readonly values?: undefined }
  );

export interface Form<Input, Output> {
  /** The form with the schema's defaults alone. */
  blank(): FormState;
  /** The form with stored values in it. Keys that the schema does not name are ignored. */
  filled(values: Draft<Input>): FormState;
  /**
   * Reads and validates the request's fields. An invalid form makes the status 422. Call this before the
   * handler changes anything: a request that only checks one field ends here.
   * @throws an HTTP error of 400, 413 or 415 for a body that cannot be read.
   */
  read(ctx: Pick<Context, "req">): Promise<SentForm<Input, Output>>;
}

type Leaf = string | number | bigint | boolean | Date | Blob | null | undefined;

/** Any part of a schema's input. */
type Draft<T> = T extends Leaf
  ? T
  : T extends readonly (infer Item)[]
    ? readonly Draft<Item>[]
    : { readonly [Key in keyof T]?: Draft<T[Key]> | null };

/** "email", "address.city" or `phones[${number}].number`. */
type FieldName<T> = unknown extends T
  ? string
  : T extends object
    ? { [Key in keyof T & string]: `${Key}${Below<T[Key], []>}` }[keyof T & string]
    : never;

type Below<T, Depth extends 0[]> = Depth["length"] extends 4
  ? string
  : T extends Leaf
    ? ""
    : T extends readonly (infer Item)[]
      ? "" | `[${number}]${Below<Item, [...Depth, 0]>}`
      : "" | { [Key in keyof T & string]: `.${Key}${Below<T[Key], [...Depth, 0]>}` }[keyof T & string];
