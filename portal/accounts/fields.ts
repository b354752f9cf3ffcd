import * as v from "valibot";

export const emailField = v.pipe(v.string(), v.trim(), v.toLowerCase(), v.maxLength(254), v.rfcEmail());

/** Never trimmed. Its length is judged where it is stored. */
export const passwordField = v.pipe(v.string(), v.nonEmpty());
