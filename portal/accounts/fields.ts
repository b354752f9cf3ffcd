import type { Translate } from "koa-waymark";
import * as v from "valibot";
import type { AuthenticationRefusal } from "./authenticate.ts";
import type { PasswordRefusal } from "./passwords.ts";

export const emailField = v.pipe(v.string(), v.trim(), v.toLowerCase(), v.maxLength(254), v.rfcEmail());

/** Never trimmed. Its length is judged where it is stored. */
export const passwordField = v.pipe(v.string(), v.nonEmpty());

export function describeRefusal(t: Translate, refusal: AuthenticationRefusal | PasswordRefusal): string {
  switch (refusal.status) {
    case "wrong-password":
      return t("password.wrong");
    case "throttled":
      return t("password.throttled", { seconds: refusal.waitSeconds });
    case "password-too-short":
      return t("password.tooShort", { min: refusal.min });
    case "password-too-long":
      return t("password.tooLong", { max: refusal.max });
  }
}
