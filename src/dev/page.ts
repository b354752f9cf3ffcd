import { escapeHtml, startTag } from "../base/markup.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { viteBridge } from "./vite-bridge.ts";

const STYLE = `
:root { color-scheme: light dark; --bad: light-dark(#b3261e, #ffb4ab); --dim: light-dark(#59616b, #a5adb8);
  --line: light-dark(#d8dce1, #3a4048); --panel: light-dark(#f5f6f8, #1d2126); }
body { font: 1rem/1.5 system-ui, sans-serif; margin: 0; }
main { max-width: 62rem; margin: auto; padding: 1rem 1rem 3rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; line-height: 1.25; } h2 { font-size: 1.2rem; margin-top: 2rem; } h3 { font-size: 1rem; }
code, pre, figcaption { font: 0.875rem/1.6 ui-monospace, monospace; }
pre { margin: 0.5rem 0; padding: 0.75rem; background: var(--panel); border-radius: 6px; white-space: pre-wrap; }
figure { margin: 1rem 0; } figcaption { font-weight: bold; }
.source { padding: 0.5rem 0; }
.source > * { display: block; padding: 0 0.5rem 0 3.5rem; min-height: 1.6em; }
.source > ::before { content: attr(data-line); float: left; width: 2.75rem; margin-left: -3.5rem; text-align: right; color: var(--dim); }
mark { color: inherit; background: light-dark(#ffdad6, #5c1f1a); }
.error { color: var(--bad); } .note { color: var(--dim); }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 0.35rem 1rem 0.35rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: baseline; }
form { display: flex; gap: 0.5rem; align-items: center; margin: 1rem 0; } label, button { flex: none; }
input, button { font: inherit; padding: 0.25rem 0.5rem; min-width: 0; }
@media (max-width: 40rem) {
  thead { display: none; }
  tr { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 0.6rem; padding: 0.4rem 0; border-bottom: 1px solid var(--line); }
  td { padding: 0; border: 0; } td:last-child { width: 100%; }
}`;

/** Answers with a page that needs nothing of the app: not its layout, which may be what is broken. */
export function sendPage({ ctx, prefix, nonce }: WaymarkRequest, title: string, body: string): void {
  // Vite's client reloads the page after an edit.
  const reload =
    viteBridge().isServing && startTag("script", { type: "module", nonce, src: `${prefix}/@vite/client` });
  ctx.set("Cache-Control", "no-store");
  ctx.set("Content-Security-Policy", `script-src 'self' blob: 'nonce-${nonce}'; frame-ancestors 'self'`);
  ctx.type = "html";
  // The style is in the body, which is all that htmx takes from a page.
  ctx.body = `<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<title>${escapeHtml(title)} · Waymark</title>${reload ? `${reload}</script>` : ""}</head>
<body><style>${STYLE}</style><main>${body}<p class="note">Waymark shows this page in development only.</p></main></body></html>`;
}
