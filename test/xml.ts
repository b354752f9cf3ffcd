import { SaxesParser } from "saxes";

/** The sorted names of a document's elements, and its texts. Throws unless it is well formed. */
export function readXml(xml) {
  const names = new Set();
  const texts = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name }) => names.add(name));
  parser.on("text", (text) => texts.push(text));
  parser.write(xml).close();
  return { names: [...names].sort().join(" "), texts };
}
