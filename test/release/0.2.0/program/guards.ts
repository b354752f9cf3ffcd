import { guard } from "koa-waymark";
import { shed } from "./shed.ts";

export const keeper = guard("keeper", ({ state }) => shed.keepers.has(state.user ?? "") && state.user);
