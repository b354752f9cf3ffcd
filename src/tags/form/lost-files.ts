import { escapeHtml, startTag } from "../../base/markup.ts";
import { Sent } from "../../forms/sent.ts";
import { say } from "../../forms/texts.ts";
import type { Field } from "./field.ts";
import type { FormScope } from "./scope.ts";

/** Says beside a file input that what it held must be chosen again. */
export function lostFileNotice({ scope, name, baseId }: Field): { id: string; html: string } | undefined {
  const files = scope.state instanceof Sent ? scope.state.lostFilesOf(name) : [];
  if (files.length === 0) return undefined;
  const id = `${baseId}--notice`;
  return { id, html: `${startTag("span", { id, class: "way-notice" })}${wording(scope, files)}</span>` };
}

/** The same for the whole form, where the focus is, and also for inputs that the tags did not write. */
export function lostFilesSummary(scope: FormScope): string {
  const files = scope.state instanceof Sent ? scope.state.lostFiles : [];
  return files.length === 0 ? "" : `<p class="way-notice">${wording(scope, files)}</p>`;
}

function wording({ render }: FormScope, files: readonly File[]): string {
  const names = new Intl.ListFormat(render.locale).format(files.map(({ name }) => `“${name}”`));
  return escapeHtml(say(render, "fileAgain", { names, count: files.length }));
}
