/** What a tag writes: some markup, perhaps its body, and some more. */
export interface Frame {
  readonly open: string;
  readonly body?: Marko.Body | undefined;
  readonly close: string;
}
