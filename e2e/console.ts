/** Collects a page's console errors and uncaught exceptions, CSP violations among them. */
export function watchErrors(page) {
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  return errors;
}

/** Marks the document. The returned function tells whether it is still the same one. */
export async function markDocument(page) {
  await page.evaluate(() => (window.marked = true));
  return () => page.evaluate(() => window.marked === true);
}
