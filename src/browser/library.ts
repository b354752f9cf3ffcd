import { keepComments } from "./htmx.ts";

/** The page's htmx or Turbo, as a live stream needs it. */
export interface Library {
  /** Make the server answer in this library's dialect, for this page. */
  readonly headers: Record<string, string>;
  apply(html: string, source: Element): unknown;
}

interface Htmx {
  readonly version: string;
  swap(...args: unknown[]): unknown;
}

interface Globals {
  readonly htmx?: Htmx;
  readonly Turbo?: { renderStreamMessage(html: string): void };
}

export function findLibrary(): Library | undefined {
  const { htmx, Turbo } = window as Globals;
  if (htmx) {
    return {
      headers: { Accept: "text/event-stream", "HX-Request": "true", "HX-Current-URL": location.href },
      apply: (html, source) => applyPartials(htmx, html, source),
    };
  }
  return (
    Turbo && {
      headers: { Accept: "text/event-stream, text/vnd.turbo-stream.html" },
      apply: (html) => Turbo.renderStreamMessage(html),
    }
  );
}

/** One by one, since a partial's target may come with the partial before it. */
async function applyPartials(htmx: Htmx, html: string, source: Element): Promise<void> {
  for (const [text] of html.matchAll(/<hx-partial .*?<\/hx-partial>/gs)) {
    if (!source.isConnected || !makeRoom(text)) continue;
    if (htmx.version.startsWith("2.")) {
      keepComments();
      htmx.swap(source, text, { swapStyle: "none" }, { contextElement: source });
    } else await htmx.swap({ text, target: source, sourceElement: source, swap: "none" });
  }
}

/**
 * Does what Turbo does by itself: an added element takes the place of one with the same id, and a missing
 * target is no error. Gives whether the target is there.
 */
function makeRoom(partialText: string): boolean {
  const parser = document.createElement("template");
  // Table rows survive only inside a template.
  parser.innerHTML = `<template${partialText.slice("<hx-partial".length, -"</hx-partial>".length)}</template>`;
  const partial = parser.content.firstChild as HTMLTemplateElement;
  const target = document.querySelector(partial.getAttribute("hx-target")!);
  const swap = partial.getAttribute("hx-swap")!;
  if (target && /^(before|after)/.test(swap)) {
    const parent = /^(beforeend|afterbegin)$/.test(swap) ? target : target.parentElement;
    for (const { id } of partial.content.children) {
      const twin = document.getElementById(id);
      if (twin && twin !== target && twin.parentElement === parent) twin.remove();
    }
  }
  return target !== null;
}
