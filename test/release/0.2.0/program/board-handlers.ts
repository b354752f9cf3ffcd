import type { Context } from "koa";
import { fragment, type FragmentOptions, rowFragments } from "koa-waymark";
import { keeper } from "./guards.ts";
import { shed } from "./shed.ts";
import BoardPage from "./views/board-page.marko";
import Cabinet from "./views/cabinet.marko";
import KeyRow from "./views/key-row.marko";
import Line from "./views/line.marko";

const keys = rowFragments("keys", KeyRow, { key: (row) => row.door, guard: keeper });

function loading(name: string, text: () => string): () => Promise<{ text: string }> {
  return async () => {
    shed.loads.push(name);
    return { text: text() };
  };
}

export async function showBoard(ctx: Context): Promise<void> {
  const guarded: FragmentOptions = { guard: keeper, live: "board" };
  const fragments = [
    fragment(
      "notice",
      Line,
      loading("notice", () => shed.notice),
      { live: "board", share: "everyone" },
    ),
    fragment(
      "till",
      Line,
      loading("till", () => `The till of ${keeper.of(ctx)}`),
      guarded,
    ),
    fragment(
      "cabinet",
      Cabinet,
      {},
      { guard: keeper, fragments: [fragment("drawer", Line, { text: "Spare blades" })] },
    ),
    keys.list([{ door: "front door" }, { door: "gate" }]),
  ];
  await ctx.view(BoardPage, {}, { fragments, expose: ["text"] });
}

export const history = fragment(
  "history",
  Line,
  loading("history", () => "Built in 1931"),
  { lazy: true },
);
