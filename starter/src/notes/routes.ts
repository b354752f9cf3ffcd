import { createRouter, form, type FormState, fragment } from "koa-waymark";
import * as v from "valibot";
import { signedIn } from "../account/session.ts";
import NoteForm from "./note-form.marko";
import NoteList from "./note-list.marko";
import NotesPage from "./notes-page.marko";
import { addNote, notesOf } from "./store.ts";

const noteForm = form(v.object({ text: v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(200)) }));

// A fragment is a part of a page that can also be sent alone.
const editor = (state: FormState) => fragment("editor", NoteForm, { form: state });
const list = (user: string) => fragment("notes", NoteList, async () => ({ notes: await notesOf(user) }));

export const notes = createRouter()
  .get("notes.list", "/notes", signedIn)
  .post("notes.add", "/notes", signedIn)
  .handle({
    "notes.list": async (ctx) => {
      await ctx.view(NotesPage, {}, { fragments: [editor(noteForm.blank()), list(signedIn.of(ctx))] });
    },

    "notes.add": async (ctx) => {
      const user = signedIn.of(ctx);
      const sent = await noteForm.read(ctx);
      if (!sent.valid) return ctx.view(NotesPage, {}, { fragments: [editor(sent), list(user)] });
      await addNote(user, sent.values.text);
      // htmx gets the parts that changed. A browser without JavaScript gets the redirect.
      await ctx.fragments([editor(noteForm.blank()), list(user)], {
        otherwise: () => ctx.redirectTo("notes.list"),
      });
    },
  });
