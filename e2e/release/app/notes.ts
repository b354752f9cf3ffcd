import type { Context } from "koa";
import {
  anyone,
  createRouter,
  flashFragment,
  form,
  type FormState,
  fragment,
  guard,
  rowFragments,
} from "koa-waymark";
import * as v from "valibot";
import { store } from "./store.ts";
import AddForm from "./views/add-form.marko";
import EditForm from "./views/edit-form.marko";
import EditPage from "./views/edit-page.marko";
import Line from "./views/line.marko";
import NoteRow from "./views/note-row.marko";
import NotesPage from "./views/notes-page.marko";
import Report from "./views/report.marko";

const note = form(v.object({ text: v.pipe(v.string(), v.minLength(3, "Write more.")) }));
const report = form(v.object({ text: v.string() }));

const rows = rowFragments("notes", NoteRow);
const list = rows.list(async () => store.notes, {
  live: "notes",
  changes: ({ added, id }: { added?: boolean; id: number }) =>
    added ? rows.append(findNote(id)) : rows.list(store.notes),
});
const count = fragment("report", Report, async () => ({ count: store.notes.length, form: report.blank() }), {
  live: "notes",
});
const secret = fragment(
  "secret",
  Line,
  { text: "For staff only" },
  { live: "notes", guard: guard("staff", () => false) },
);
const adder = (state: FormState) => fragment("adder", AddForm, { form: state });

export const notes = createRouter()
  .get("notes", "/notes", anyone, (ctx) => showNotes(ctx, note.blank()))
  .post("notes.add", "/notes", anyone, async (ctx) => {
    const sent = await note.read(ctx);
    store.handled.push(sent.valid ? ["added", sent.values.text] : ["refused"]);
    if (!sent.valid) return showNotes(ctx, sent);
    const added = addNote(ctx, sent.values.text);
    ctx.flash("Added.");
    await ctx.fragments([rows.append(added), adder(note.blank()), flashFragment], {
      otherwise: () => ctx.redirectTo("notes"),
    });
  })
  .get("notes.edit", "/notes/:id", anyone, (ctx) => showEditor(ctx, note.filled(findNote(ctx.params.id))))
  .put("notes.save", "/notes/:id", anyone, async (ctx) => {
    const sent = await note.read(ctx);
    store.handled.push(sent.valid ? [`saved ${ctx.params.id}`, sent.values.text] : ["refused"]);
    if (!sent.valid) return showEditor(ctx, sent);
    const saved = Object.assign(findNote(ctx.params.id), sent.values);
    ctx.publish("notes", { id: saved.id });
    await ctx.fragments([rows.replace(saved)], { otherwise: () => ctx.redirectTo("notes") });
  })
  .delete("notes.delete", "/notes/:id", anyone, async (ctx) => {
    const id = Number(ctx.params.id);
    store.handled.push([`deleted ${id}`]);
    store.notes = store.notes.filter((each) => each.id !== id);
    ctx.publish("notes", { id });
    await ctx.fragments([rows.remove(id)], { otherwise: () => ctx.redirectTo("notes") });
  })
  .post("report", "/report", anyone, async (ctx) => {
    store.handled.push(["reported", (await report.read(ctx)).values?.text]);
    ctx.flash("Reported.");
    ctx.redirectTo("notes");
  });

export function addNote(ctx: Context, text: string): { id: number; text: string } {
  const added = { id: ++store.lastId, text };
  store.notes.push(added);
  ctx.publish("notes", { added: true, id: added.id });
  return added;
}

function findNote(id: number | string): { id: number; text: string } {
  return store.notes.find((each) => each.id === Number(id))!;
}

function showNotes(ctx: Context, state: FormState): Promise<void> {
  return ctx.view(NotesPage, {}, { fragments: [list, count, secret, adder(state)] });
}

function showEditor(ctx: Context, state: FormState): Promise<void> {
  return ctx.view(
    EditPage,
    {},
    { fragments: [fragment("editor", EditForm, { id: ctx.params.id, form: state })] },
  );
}
