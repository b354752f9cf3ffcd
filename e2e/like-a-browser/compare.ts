import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { expect } from "@playwright/test";
import { LIBRARIES } from "./stage.ts";

const PATIENCE = 10_000;
/** How long the plain browser must stay as it is before its state counts. */
const QUIET = 80;

/** Runs in the page. A place counts in steps of 100 pixels. */
const LOOK = `({
  address: location.href,
  text: (document.querySelector("body > pre") ?? document.body)?.innerText.replace(/\\s+/g, " ").trim(),
  title: document.querySelector("main") && document.title,
  language: document.querySelector("main") && document.documentElement.lang,
  values: [...document.querySelectorAll("main input:not([type=hidden], [type=file]), main textarea")].map((field) => field.value),
  place: Math.round(scrollY / 100),
  frame: document.querySelector("iframe")?.contentDocument?.querySelector("h1")?.textContent ?? null,
  serial: Number(document.querySelector("main")?.dataset.serial ?? 0),
  isBusy: document.readyState !== "complete" || !!document.querySelector(".htmx-settling, .htmx-added, html[aria-busy], .scrolling"),
})`;

/** Runs in the page. Its scripts learn of a scroll with the next frame, and no user is quicker than that. */
const SCROLL = `(y) => {
  const { classList } = document.documentElement;
  classList.add("scrolling");
  addEventListener("scroll", () => classList.remove("scrolling"), { once: true });
  scrollTo(0, y);
}`;

/**
 * Plays a scenario in a browser without scripts, and then under each library. After each step the library's run must
 * agree with the plain one on what has reached the handlers, the address, the text, the place and the downloads.
 * `browserFor(client)` gives a driver: see drivers/.
 */
export async function compareWithPlainBrowser(stage, browserFor, scenario) {
  const reference = [];
  await play(stage, await browserFor("plain"), "plain", scenario, async (look, mayStay) => {
    reference.push(await settled(look, mayStay ? undefined : reference.at(-1)));
  });
  for (const library of LIBRARIES) {
    const expected = [...reference];
    const compared = (seen) =>
      Object.fromEntries(Object.entries(seen).filter(([key]) => !(key in (scenario.differs ?? {}))));
    const agree = (look, wanted) =>
      expect
        .configure({ soft: true })
        .poll(async () => compared(await look().catch(() => ({}))), {
          message: `${library}, step ${reference.length - expected.length - 1}`,
          timeout: PATIENCE,
          intervals: [20, 20, 50, 100],
        })
        .toEqual(compared(wanted));
    const look = await play(stage, await browserFor(library), library, scenario, (each) =>
      agree(each, expected.shift()),
    );
    // Nothing more may happen, such as a second request or a late answer.
    await setTimeout(QUIET);
    await agree(look, reference.at(-1));
  }
}

async function play(stage, browser, client, { steps = (user) => user.click("#go"), ...scenario }, check) {
  const { loaded: earlier } = await stage.begin(scenario.stage);
  let awaited = earlier;
  const look = async () => {
    const { requests, open, loaded } = await stage.control("look");
    const { serial, isBusy, ...page } = await browser.evaluate(LOOK);
    const outside = await browser.outside();
    // The server may have sent a page that the browser has yet to show.
    if (serial >= loaded || outside.windows.length > 0) awaited = loaded;
    const seen = { ...page, ...outside, requests, isBusy: isBusy || open > 0 || loaded > awaited };
    return JSON.parse(JSON.stringify(seen).replaceAll(`/${client}/`, "/"));
  };
  const step =
    (act, mayStay) =>
    async (...args) => {
      await act(...args);
      await check(look, mayStay);
    };
  await step(() => browser.open(`${stage.url}/${client}/${scenario.at ?? "start"}`))();
  await steps({
    click: step(browser.click),
    press: step(browser.press),
    back: step(() => browser.evaluate("history.back()")),
    forward: step(() => browser.evaluate("history.forward()")),
    scrollTo: step((y) => browser.evaluate(client === "plain" ? `scrollTo(0, ${y})` : `(${SCROLL})(${y})`)),
    type: step(browser.type),
    // These need not change anything.
    tryClick: step(browser.click, true),
    attach: step(browser.attach, true),
    release: step((name) => stage.control(`release/${name}`), true),
    /** The server holds the first answer back, and a driver cannot look at a page that is waiting for it. */
    clickBoth: step((first, second) =>
      browser.clickBoth(first, second, () =>
        expect.poll(async () => (await stage.requests()).at(-1), { intervals: [20] }).toContain("hold="),
      ),
    ),
  });
  return look;
}

/** The browser's state, once it differs from the one before and stays as it is. */
async function settled(look, before) {
  let last;
  for (
    const end = Date.now() + PATIENCE;
    Date.now() < end;
    await setTimeout(last?.isBusy === false ? QUIET : 20)
  ) {
    // A page that is being left cannot be looked at.
    const seen = await look().catch(() => undefined);
    if (seen && !seen.isBusy && isDeepStrictEqual(seen, last) && !isDeepStrictEqual(seen, before))
      return seen;
    last = seen;
  }
  throw new Error(`This step changes nothing in a plain browser, or never ends: ${JSON.stringify(last)}`);
}
