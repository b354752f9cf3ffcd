import { startTag } from "../base/markup.ts";
import type { Dialect } from "./dialect.ts";

export const TURBO_STREAM = "text/vnd.turbo-stream.html";

/** Waymark's swaps have the names of Turbo's actions. */
export const turbo: Dialect = {
  contentType: `${TURBO_STREAM}; charset=utf-8`,
  address: (target, action, html) =>
    `${startTag("turbo-stream", { action, target })}<template>${html}</template></turbo-stream>`,
};

/** The tags around a frame's answer. Turbo looks for the element that has the frame's id. */
export function frameTags(id: string): [open: string, close: string] {
  return [startTag("turbo-frame", { id }), "</turbo-frame>"];
}
