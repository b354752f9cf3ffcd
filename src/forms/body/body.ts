import type { Fault } from "../texts.ts";

export type Field = [name: string, value: unknown];

/** What a request's body holds: named fields in the order that they were sent, or a JSON tree. */
export interface Body {
  readonly fields: Iterable<Field>;
  readonly json?: Record<string, unknown>;
  /** The fields are as a body parser has left them, in lists and objects. */
  readonly parser?: { readonly closesGaps: boolean };
  /** Why a file was left out, by its field's name. What concerns the whole form has the name "". */
  readonly faults?: readonly [name: string, fault: Fault][];
}
