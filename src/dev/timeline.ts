import { escapeHtml } from "../base/markup.ts";
import type { RecentRequest, Step } from "./recent-requests.ts";

const STYLE = `
.timeline { border-bottom: 1px solid var(--line); padding: 0.35rem 0; }
.timeline summary { cursor: pointer; }
.timeline summary > span, .time { white-space: nowrap; font-variant-numeric: tabular-nums; }
.timeline summary > span { float: right; margin-left: 1rem; }
.timeline ol { list-style: none; margin: 0.25rem 0; padding: 0; font-size: 0.875rem; }
.timeline li { display: grid; grid-template-columns: 16rem 1fr 5rem; gap: 0 0.75rem; align-items: center; }
.time { text-align: right; }
.track { height: 0.6rem; padding-right: 2px; background: var(--panel); }
.track > span { display: block; height: 100%; min-width: 2px; }
.guard { background: #c77d0a; } .loader { background: #2f7de1; } .render { background: #2e9a5c; } .live { background: #9a5cd6; }
@media (max-width: 40rem) {
  .timeline li { grid-template-columns: 1fr auto; margin-bottom: 0.35rem; }
  .track { grid-area: 2 / 1 / auto / span 2; }
}`;

/** Each request with a bar for each of its steps. The newest is unfolded. */
export function timelineMarkup(requests: readonly RecentRequest[]): string {
  if (requests.length === 0) return "<p>No route has been asked for yet.</p>";
  return `<style>${STYLE}</style><div id="requests">${requests.map(requestMarkup).join("")}</div>`;
}

function requestMarkup(
  { request, began, steps, leftOut, status, end }: RecentRequest,
  index: number,
): string {
  const now = performance.now() - began;
  // A stream may stay open for hours, and its steps would shrink to nothing.
  const length = end !== undefined && leftOut === 0 ? end : Math.max(...steps.map((step) => step.end ?? now));
  const outcome = end === undefined ? "still open" : `${status} · ${milliseconds(end)}`;
  const rows = steps.map((step) => stepMarkup(step, now, length)).join("");
  return `<details class="timeline"${index === 0 ? " open" : ""}>
<summary><span class="${(status ?? 0) >= 500 ? "error" : "note"}">${outcome}</span><code>${escapeHtml(request)}</code></summary>
${rows ? `<ol>${rows}</ol>` : `<p class="note">It ran no guard, loader or render.</p>`}
${leftOut > 0 ? `<p class="note">${leftOut} later steps are left out.</p>` : ""}</details>`;
}

function stepMarkup({ kind, name, start, end, hasFailed }: Step, now: number, length: number): string {
  const percent = (time: number): string => `${Math.min(100, (100 * time) / length).toFixed(1)}%`;
  const bar = `margin-left: ${percent(start)}; width: ${percent(Math.min(end ?? now, length) - start)}`;
  const failure = hasFailed ? ` <span class="error">failed</span>` : "";
  return (
    `<li><span><span class="note">${kind}</span> ${escapeHtml(name)}${failure}</span>` +
    `<span class="track"><span class="${kind}" style="${bar}"></span></span>` +
    `<span class="time">${end === undefined ? "running" : milliseconds(end - start)}</span></li>`
  );
}

function milliseconds(time: number): string {
  return `${time.toFixed(time < 100 ? 1 : 0)} ms`;
}
