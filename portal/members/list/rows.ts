import { rowFragments } from "koa-waymark";
import { staff } from "../../accounts/guards.ts";
import Row from "./row.marko";

/** The list fills these rows, a new member adds one, and a freeze replaces one. */
export const memberRows = rowFragments("member-rows", Row, { guard: staff });
