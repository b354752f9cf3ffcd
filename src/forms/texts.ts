import type { MessageValues } from "../messages/bundles.ts";
import type { RenderScope } from "../render/scope.ts";

/** What Waymark says to the user of a form. An app's bundles replace each under `waymark.form.<name>`. */
export const TEXTS = {
  summary: "{count, plural, one {There is a problem} other {There are # problems}}",
  redraw: "Update",
  required: "Fill in this field.",
  choose: "Choose one of the options.",
  tick: "Tick this box to go on.",
  file: "Choose a file.",
  invalid: "This is not valid.",
  email: "Enter an email address, like name@example.org.",
  url: "Enter a web address, like https://example.org.",
  tooShort: "Use at least {min, plural, one {# character} other {# characters}}.",
  tooLong: "Use at most {max, plural, one {# character} other {# characters}}.",
  tooFew: "Give at least {min, number}.",
  tooMany: "Give at most {max, number}.",
  tooSmall: "Enter {min, number, ::.##########} or more.",
  tooBig: "Enter {max, number, ::.##########} or less.",
  notAbove: "Enter more than {min, number, ::.##########}.",
  notBelow: "Enter less than {max, number, ::.##########}.",
  tooEarly: "Enter {min} or later.",
  tooLate: "Enter {max} or earlier.",
  fileTooLarge: "Choose a file of at most {max, number} bytes.",
  filesTooLarge: "Choose a smaller file. The form and its files may have {max, number} bytes together.",
  cutOff: "What follows the large file in this form did not arrive. Check those fields again.",
  fileAgain: "Choose {names} again. A form cannot keep {count, plural, one {a file} other {files}}.",
  fileType: "Choose a file of another type.",
  oneValue: "Send one value here, and no fields inside it.",
  unclearRows: "These rows cannot be told apart. Give each a number in its name.",
  character: "Remove the invisible NUL character from this text.",
  number: "Enter a number, like {example}.",
  wholeNumber: "Enter a whole number.",
  decimalMark: "Write decimals with “{decimal}”, like {example}.",
  ambiguousNumber: "This could mean {whole} or {fraction}. Write one of those.",
  tooManyDigits: "This number has too many digits.",
  date: "Enter a date, like {example}.",
  noSuchDate: "There is no such date. Write it like {example}.",
  shortYear: "Write the year with four digits.",
  ambiguousDate: "This could mean {first} or {second}. Write one of those.",
  weekday: "This date is a {weekday}. Correct the date, or leave out the weekday.",
  timeZone: "The words beside the time are not understood. Leave them out, or write an offset like +01:00.",
  tooLarge: "This form is too large. The limit is {max, number} bytes.",
} as const;

export type TextName = keyof typeof TEXTS;

/** Why typed text cannot be read. */
export class Fault {
  readonly text: TextName;
  readonly values: MessageValues;

  constructor(text: TextName, values: MessageValues = {}) {
    this.text = text;
    this.values = values;
  }
}

export function say(scope: RenderScope, name: TextName, values: MessageValues = {}): string {
  return scope.t(`waymark.form.${name}`, values, TEXTS[name]);
}
