import { expect } from "@playwright/test";

/** A call to Firefox or WebKit can hang. */
export function within(work, limit = 15_000) {
  const { promise, reject } = Promise.withResolvers();
  const timer = setTimeout(() => reject(new Error(`The browser did not answer within ${limit} ms.`)), limit);
  return Promise.race([work, promise]).finally(() => clearTimeout(timer));
}

/** The part of a driver that needs nothing but a way to run a script. None of it waits inside the browser. */
export function byScript(evaluate) {
  const find = (selector) => `document.querySelector("${selector}")`;
  return {
    evaluate,
    async open(url) {
      await evaluate(`void (window.isLeft = true, location.assign("${url}"))`).catch(() => {});
      const hasLoaded = () =>
        evaluate(`!window.isLeft && document.readyState === "complete"`).catch(() => false);
      await expect.poll(hasLoaded, { intervals: [20] }).toBe(true);
    },
    type: (selector, text) =>
      evaluate(
        `void Object.assign(${find(selector)}, { value: "${text}" }).dispatchEvent(new Event("input", { bubbles: true }))`,
      ),
    outside: async () => ({ windows: [], downloads: [] }),
  };
}
