import type { Context } from "koa";
import { createRouter, form, type FormState, type Fragment, fragment, rowFragments } from "koa-waymark";
import * as z from "zod";
import Composer from "./composer.marko";
import Note from "./note.marko";
import Page from "./page.marko";

const writing = form(z.object({ text: z.string().trim().min(1).max(200) }));
const notes = rowFragments("notes", Note);
const composer = (form: FormState): Fragment => fragment("composer", Composer, { form });

function show(ctx: Context, form: FormState): Promise<void> {
  const { visitor } = ctx.state;
  const topic = `notes:${visitor.id}`;
  // A change is one more row. A tab that has missed changes gets the list, which the tabs load once between them.
  const list = notes.list(() => visitor.notes, { live: topic, changes: notes.append, share: topic });
  return ctx.view(Page, {}, { fragments: [list, composer(form)] });
}

export const liveList = createRouter({ prefix: "/live-list" })
  .get("live", "")
  .post("live.add", "")
  .handle({
    live: (ctx) => show(ctx, writing.blank()),
    "live.add": async (ctx) => {
      const sent = await writing.read(ctx);
      if (!sent.valid) return show(ctx, sent);
      const { visitor } = ctx.state;
      const note = { id: visitor.notes.length + 1, text: sent.values.text };
      visitor.notes.push(note);
      ctx.publish(`notes:${visitor.id}`, note);
      await ctx.fragments([notes.append(note), composer(writing.blank())], {
        otherwise: () => ctx.redirectTo("live"),
      });
    },
  });
