import { type Guard, toGuard } from "../guards/guard.ts";
import { ALLOWED, type Rule } from "../guards/rule.ts";
import { isSigned } from "../links/signature.ts";
import { requestOf } from "./request.ts";

const rule: Rule = {
  name: "signedLink",
  readsUrl: true,
  decide: (gate, { path, search }) =>
    isSigned(requestOf(gate.ctx).site.linkSettings.secrets, path, search)
      ? ALLOWED
      : { allowed: false, by: rule },
};

/**
 * Lets in whoever holds a link that was made with `signedFor`, unchanged and in time.
 *
 * ```ts
 * router.get("statement", "/statements/:id", signedLink, showStatement);
 * links.to("statement", { id: 7 }, { signedFor: 3600 }); // "/statements/7?expires=…&signature=…"
 * ```
 */
export const signedLink: Guard<true> = toGuard(rule);
