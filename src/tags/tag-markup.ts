/** What a tag writes: some markup, perhaps its body, and some more. */
export interface TagMarkup {
  readonly open: string;
  readonly body?: Marko.Body | undefined;
  readonly close: string;
}

/** For a tag that is left out. */
export const NO_MARKUP: TagMarkup = { open: "", close: "" };
