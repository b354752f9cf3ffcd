/** What the script asks of htmx or Turbo. To see or change their requests, write a `Concern`. */
export interface Library {
  /** Make the server answer with an event stream in this library's dialect, for this page. */
  streamHeaders(): Record<string, string>;
  /** Puts addressed markup into its targets. Unless the user asked for it, what the user is editing stays. */
  apply(html: string, source: Element, isAsked?: boolean): unknown;
  /** Goes to a page of this origin, as a link does. */
  visit(url: string): void;
  /** Puts a fragment's address into the history. htmx has attributes for that. */
  addEntry?(url: string, replaces: boolean): void;
}
