import { quote } from "../../base/error-wording.ts";
import { WaymarkError } from "../../base/errors.ts";

export type OptionValue = string | number | bigint | boolean | Date;

export interface Option {
  readonly value: OptionValue;
  readonly label: string | number;
  readonly disabled?: boolean;
}

/** Values with their labels. JavaScript moves an object's whole-number keys to the front; lists and Maps keep their order. */
export type Options =
  | Iterable<OptionValue | readonly [value: OptionValue, label: string | number] | Option>
  | Readonly<Record<string, string | number>>;

export function toOptions(options: Options, name: string): Option[] {
  if (typeof options !== "object" || options === null) {
    throw new WaymarkError(
      "invalid-form",
      `The options of ${quote(name)} are ${quote(options)}. Give a list, a Map or an object.`,
    );
  }
  return [...(Symbol.iterator in options ? options : Object.entries(options))].map((each) => {
    if (typeof each !== "object" || each instanceof Date) return { value: each, label: `${each}` };
    return "value" in each ? each : { value: each[0], label: each[1] };
  });
}
