import type { Context } from "koa";
import {
  form,
  type FormState,
  fragment,
  query,
  type RouteContext,
  type RowFragments,
  rowFragments,
} from "koa-waymark";
import * as v from "valibot";
import { count, sheet } from "./formats.ts";
import { shed, type Tool } from "./shed.ts";
import EditForm from "./views/edit-form.marko";
import EditPage from "./views/edit-page.marko";
import Line from "./views/line.marko";
import ToolRow from "./views/tool-row.marko";
import ToolsPage from "./views/tools-page.marko";

export const listing = query(
  v.object({
    q: v.optional(v.string(), ""),
    sort: v.optional(v.picklist(["id", "cents"]), "id"),
    page: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1)), 1),
    format: v.optional(v.string()),
  }),
);

export type Listing = ReturnType<typeof listing.of>;

const toolForm = form(v.object({ name: v.pipe(v.string(), v.minLength(3, "Too short")) }));

const rows: RowFragments<Tool> = rowFragments("tools", ToolRow);
const total = fragment("total", Line, async () => ({ text: `${shed.tools.length} tools` }), {
  live: ["tools", "stock"],
});

export async function showTools(ctx: Context): Promise<void> {
  const { q, sort, format } = listing.of(ctx);
  const list = rows.list(
    async ({ signal }) => {
      signal.throwIfAborted();
      return shed.tools.filter(({ name }) => name.includes(q)).toSorted((a, b) => a[sort] - b[sort]);
    },
    {
      with: ["total"],
      deadline: 20_000,
      live: "tools",
      changes: async ({ id }: { id: number }, topic) => (topic === "tools" ? rows.append(findTool(id)) : []),
    },
  );
  await ctx.view(
    ToolsPage,
    { listing: listing.of(ctx) },
    {
      fragments: [list, total],
      expose: "tools",
      as: format,
      formats: { csv: sheet(), plain: sheet(","), tsv: sheet("\t"), count },
      fileName: "tools",
    },
  );
}

export async function addTool(ctx: Context): Promise<void> {
  const tool = { id: shed.tools.length + 1, name: "Rake", cents: 100 };
  shed.tools.push(tool);
  ctx.publish("tools", { id: tool.id });
  await ctx.fragments([ctx.query.first ? rows.prepend(tool) : rows.append(tool), total], {
    otherwise: () => ctx.redirectTo("tools"),
  });
}

export async function showEditor(ctx: RouteContext<"/tools/:id">, state?: FormState): Promise<void> {
  const tool = findTool(ctx.params.id);
  const editor = fragment("editor", EditForm, { id: tool.id, form: state ?? toolForm.filled(tool) });
  await ctx.view(EditPage, {}, { fragments: [editor] });
}

export async function saveTool(ctx: RouteContext<"/tools/:id">): Promise<void> {
  const sent = await toolForm.read(ctx);
  if (!sent.valid) return showEditor(ctx, sent);
  const tool = Object.assign(findTool(ctx.params.id), sent.values);
  await ctx.fragments([rows.replace(tool)], { otherwise: () => ctx.redirectTo("tools") });
}

export async function removeTool(ctx: RouteContext<"/tools/:id">): Promise<void> {
  const tool = findTool(ctx.params.id);
  shed.tools = shed.tools.filter((each) => each !== tool);
  await ctx.fragments([rows.remove(ctx.query.byKey ? tool.id : tool), total], {
    otherwise: () => ctx.redirectTo("tools"),
  });
}

function findTool(id: number | string): Tool {
  return shed.tools.find((tool) => tool.id === Number(id))!;
}
