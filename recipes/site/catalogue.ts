import type { MenuEntry } from "koa-waymark";

/** A recipe's folder is also the first segment of its paths. */
export const RECIPES = [
  {
    folder: "active-search",
    to: "search",
    title: "Active search",
    summary: "Results follow the text as it is typed, and the address follows too.",
  },
  {
    folder: "table",
    to: "table",
    title: "A table with CSV",
    summary: "Sorting, filtering and paging all come from one typed query, and so does the download.",
  },
  {
    folder: "downloads",
    to: "downloads",
    title: "Downloads",
    summary: "One view answers as CSV, as JSON, or in a format of the app's own.",
  },
  {
    folder: "load-more",
    to: "more",
    title: "Load more",
    summary: "A link appends the next page: first by a click, and then whenever the end comes into view.",
  },
  {
    folder: "click-to-edit",
    to: "edit",
    title: "Click to edit",
    summary: "One row turns into a form, and back again.",
  },
  {
    folder: "bulk-actions",
    to: "bulk",
    title: "Delete and bulk actions",
    summary: "Rows are removed or replaced one by one, and an empty list says so.",
  },
  {
    folder: "tally",
    to: "tally",
    title: "A tally of guests",
    summary: "A double click counts twice, since the default that prevents it is switched off.",
  },
  {
    folder: "dialog",
    to: "dialog",
    title: "A dialog form",
    summary: "A part of another page opens in a dialog. Errors stay inside it, and success closes it.",
  },
  {
    folder: "tabs",
    to: "tabs",
    title: "Tabs and a lazy part",
    summary: "Each tab has an address of its own. A slow part is loaded only when it is seen.",
  },
  {
    folder: "dependent-selects",
    to: "selects",
    title: "Dependent selects",
    summary: "The form is drawn again when a field changes, with nothing validated or lost.",
  },
  {
    folder: "form-rows",
    to: "rows",
    title: "Form rows",
    summary: "Rows are added and removed through the form's own route.",
  },
  {
    folder: "wizard",
    to: "wizard",
    title: "A wizard",
    summary: "Each step is checked on the way forward, and none on the way back.",
  },
  {
    folder: "upload",
    to: "upload",
    title: "An upload",
    summary: "A file is a field like any other, with its errors beside it.",
  },
  {
    folder: "job",
    to: "job",
    title: "A job with a progress bar",
    summary: "The job publishes each step, and the page follows it.",
  },
  {
    folder: "live-list",
    to: "live",
    title: "A live list",
    summary: "Open this page in a second tab: what one adds, the other shows.",
  },
  {
    folder: "mail",
    to: "mail",
    title: "A mail",
    summary: "A template becomes a string outside any request, in the reader's locale.",
  },
] as const;

export const menu: MenuEntry = RECIPES.map(({ to, title }) => ({ caption: title, to }));
