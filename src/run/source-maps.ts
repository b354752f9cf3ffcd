const INLINE_MAP = /(?<=# sourceMappingURL=data:application\/json;(?:charset=utf-8;)?base64,)[\w+/=]+/g;

/**
 * A built file without the sources that its map quotes. A template's source holds its `server` statements, and a
 * module's holds the code that was left out for the browser. Files, lines and columns stay.
 */
export function withoutSources(name: string, text: string): string {
  if (name.endsWith(".map")) return cleanMap(text);
  return text.replace(INLINE_MAP, (encoded) => {
    const map = Buffer.from(encoded, "base64").toString();
    const cleaned = cleanMap(map);
    return cleaned === map ? encoded : Buffer.from(cleaned).toString("base64");
  });
}

function cleanMap(json: string): string {
  if (!json.includes('"sourcesContent"')) return json;
  try {
    return JSON.stringify(JSON.parse(json), (key, value) => (key === "sourcesContent" ? undefined : value));
  } catch {
    // A map that was cut short is of no use, but may still quote a source.
    return "{}";
  }
}
