import type { Context } from "koa";
import { createRenderer, fragment, type Renderer } from "koa-waymark";
import Line from "./views/line.marko";
import Reminder from "./views/reminder.marko";

export const renderer: Renderer = createRenderer();

export function writeReminder(writer: Renderer, locale?: string, id = 2): Promise<string> {
  const fragments = [fragment("postscript", Line, async () => ({ text: "Bring it clean" }))];
  return writer.render(
    Reminder,
    { id },
    { locale, state: { user: "Ada" }, params: { town: "ulm" }, fragments },
  );
}

export async function previewReminder(ctx: Context): Promise<void> {
  ctx.body = await writeReminder(renderer, "de");
}
