/** Why a link was refused. */
export type LinkErrorCode =
  | "unknown-route"
  | "duplicate-name"
  | "ambiguous-route"
  | "unlinkable-route"
  | "missing-param"
  | "invalid-value"
  | "dot-segment"
  | "dropped-value"
  | "misread-value"
  | "shadowed-route"
  | "missing-origin"
  | "missing-secret";

/** Every code that a `WaymarkError` can carry. Codes are stable; messages may be reworded. */
export type ErrorCode =
  | LinkErrorCode
  | "invalid-option"
  | "unguarded-route"
  | "misplaced-guard"
  | "guard-not-passed"
  | "forward-loop"
  | "forward-method"
  | "invalid-menu"
  | "unknown-view"
  | "unknown-fragment"
  | "invalid-fragment"
  | "fragment-deadline"
  | "too-late"
  | "invalid-topic"
  | "invalid-change"
  | "invalid-form"
  | "unknown-field"
  | "invalid-query"
  | "body-consumed"
  | "invalid-attribute"
  | "invalid-message"
  | "unknown-message"
  | "outside-waymark";

/** A fault in how Waymark was set up or called. Branch on `code`, not on the message. */
export class WaymarkError extends Error {
  override name = "WaymarkError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Thrown instead of returning a link that would not reach its route with the same values. */
export class LinkError extends WaymarkError {
  override name = "LinkError";
  declare readonly code: LinkErrorCode;

  // oxlint-disable-next-line no-useless-constructor -- it narrows the code
  constructor(code: LinkErrorCode, message: string) {
    super(code, message);
  }
}
