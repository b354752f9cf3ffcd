/**
 * A finished render without what Marko and @marko/vite write for a browser: scripts, links to bundles and
 * stylesheets, the comments that mark interactive tags, and the nonce itself.
 *
 * Each is found by the render's own random nonce or id. These are never shown to anyone, so no text can hold them.
 */
export function toStaticMarkup(html: string, nonce: string, renderId: string): string {
  const own = `nonce="?${nonce}"?`;
  const attributes = `(?:"[^"]*"|'[^']*'|[^"'>])*`;
  return (
    html
      .replace(new RegExp(`<style marko-vite-preload ${own}>.*?</style>`, "gs"), "")
      .replace(new RegExp(`<script (?:[\\w=-]+ )*${own}${attributes}>.*?</script>`, "gs"), "")
      .replace(new RegExp(`<link ${own}${attributes}>`, "g"), "")
      .replace(new RegExp(`<!--M${renderId}[^>]*-->`, "g"), "")
      .replace(new RegExp(` ${own}`, "g"), "")
      // Marko puts `<!>` between two texts. Tags are passed over whole, since an attribute's value may hold it too.
      .replace(new RegExp(`(<[a-z]${attributes}>)|<!>`, "gi"), "$1")
  );
}
