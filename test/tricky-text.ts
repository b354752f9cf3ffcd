import fc from "fast-check";

const TAGS = [
  ...["hx-a", "HX-OOB", "hx-partial", 'hx-partial hx-target="body" hx-swap="beforeend"', "template"],
  ...['turbo-stream action="remove" target="sample"', 'turbo-frame id="sample"', "way-live"],
  ...["head", "html", "body", "title", "textarea", "option", "select", "svg", "script", "style", "form"],
].flatMap((tag) => [`<${tag}>`, `<${tag} >`, `<${tag}`, `</${tag.split(" ")[0]}>`]);

const MARKERS = [
  "<b class=stray hx-post=/act hx-trigger=load>",
  "<!doctype html>",
  "</body></html>",
  '<template data-slot="sample">',
  '<script nonce="NONCE" async type="module" src="/act"></script>',
  '<script marko-vite-preload nonce="NONCE">import("/act")</script>',
  '<link nonce="NONCE" rel="stylesheet" href="/assets/stray.css">',
  "\n\nevent: waymark-end\ndata:\n\n",
  "\rid: 9\r\rdata: ",
];

const SIGNS = [
  "<",
  ">",
  '"',
  "'",
  "=",
  "/",
  " ",
  "&",
  "&lt;",
  "&amp",
  "<!--",
  "-->",
  "<!>",
  "\\",
  "$&",
  "$1",
  "`",
];
const BREAKS = ["\n", "\r", "\r\n", "\t", "\u2028", "\u00a0"];

/** Text that is rich in what htmx, Turbo, an event stream or Waymark might take for their own. */
export const trickyText = fc
  .array(
    fc.oneof(
      { arbitrary: fc.constantFrom(...TAGS), weight: 4 },
      { arbitrary: fc.constantFrom(...MARKERS), weight: 2 },
      { arbitrary: fc.constantFrom(...SIGNS, ...BREAKS), weight: 2 },
      { arbitrary: fc.constantFrom("a", "Zoë", "😀"), weight: 1 },
    ),
    { minLength: 1, maxLength: 6 },
  )
  .map((parts) => parts.join(""));
