import { anyOf, guard } from "koa-waymark";
import { staff } from "../accounts/guards.ts";
import { findMember, parseMemberId } from "./find.ts";

export const self = guard("that member", ({ state, params }) => {
  const id = parseMemberId(params.id);
  return id !== undefined && id === state.user?.memberId;
});

export const staffOrSelf = anyOf([staff, self], { name: "staff or that member" });

/** Loads the member once, for the other guards, the menu and the handler. */
export const member = guard("member exists", ({ state, params }) => findMember(state.db, params.id), {
  otherwise: 404,
});
