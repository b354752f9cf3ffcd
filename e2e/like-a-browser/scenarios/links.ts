// HTML's rules for following a hyperlink, and for moving through the history.
import { intoPanel, link, SPACE, TEXT } from "../stage.ts";

const follow = (href, attributes, more) => ({ stage: { start: link(href, attributes), ...more } });
const clickWith = (options, attributes) => ({
  ...follow("next", attributes),
  steps: (user) => user.click("#go", options),
});

const LONG = `${SPACE}<p id="end">End</p><p id="1ä">Odd</p>${SPACE}`;
/** A browser may take the page from its memory, and a library always asks again. */
const BACK = { requests: "Back asks for the page again" };

export const links = {
  "a link": { ...follow("next?a=1&amp;a=%C3%A4+b"), isMain: true },
  "a link to the page itself": follow("start"),
  "an empty href": follow(""),
  "a link to a page in another language": { ...follow("next?lang=de"), isMain: true },
  "a link to a missing page": { ...follow("missing"), isMain: true },
  "a link to the app's own 503 page": follow("broken"),
  "a link that is answered with 204": { ...follow("empty"), isMain: true },
  "a link to another origin": follow("ELSEWHERE/provider"),
  "Enter on a link": { ...follow("next"), steps: (user) => user.press("#go", "Enter") },
  "a link below a <base>": follow("next", "", { head: '<base target="_blank">' }),
  "target=_blank": follow("next", 'target="_blank"'),
  "target=_self": follow("next", 'target="_self"'),
  "target=_top": follow("next", 'target="_top"'),
  "a link that targets an iframe": {
    stage: { start: `${link("third", 'target="inner"')}<iframe name="inner"></iframe>` },
  },
  "download, with a name": { ...follow("text", 'download="kept.txt"') },
  "Ctrl and a click": clickWith({ modifiers: ["Control"] }),
  "Shift and a click": clickWith({ modifiers: ["Shift"] }),
  "the middle button": clickWith({ button: "middle" }),
  "Ctrl and a click on a link into a fragment": clickWith(
    { modifiers: ["Control"] },
    intoPanel("get", "next"),
  ),

  "a hash on another page": { ...follow("next#end", "", { other: LONG }), isMain: true },
  "a hash that is no CSS name": follow("next#1%C3%A4", "", { other: LONG }),
  "a hash that names nothing": follow("next#nothing", "", { other: LONG }),
  "a jump within the page keeps what was typed": {
    stage: { start: TEXT + link("#end") + LONG },
    isMain: true,
    async steps(user) {
      await user.type("#text", "Typed");
      await user.click("#go");
    },
  },
  "a jump that names the page's own path, and Back": {
    stage: { start: TEXT + link("start#end") + LONG },
    differs: BACK,
    async steps(user) {
      await user.type("#text", "Typed");
      await user.click("#go");
      await user.back();
    },
  },
  "a new page starts at its top": {
    stage: { start: SPACE + link("next") + SPACE, other: LONG },
    async steps(user) {
      await user.scrollTo(2800);
      await user.click("#go");
    },
  },
  "Back and Forward return to the places that were left": {
    stage: { start: SPACE + link("next") + SPACE, other: '<div style="height: 1500px"></div>' },
    differs: BACK,
    isMain: true,
    async steps(user) {
      await user.scrollTo(2800);
      await user.click("#go");
      await user.scrollTo(300);
      await user.back();
      await user.forward();
    },
  },
  "Back restores the language, and a page that was an error": {
    stage: { start: link("missing?lang=de"), other: link("third") },
    differs: BACK,
    async steps(user) {
      await user.click("#go");
      await user.click("#go");
      await user.back();
      await user.back();
    },
  },
  "a quick link overtakes a slow one": {
    stage: { start: `<p><a id="slow" href="third?hold=slow">Slow</a></p>${link("next")}` },
    async steps(user) {
      await user.clickBoth("#slow", "#go");
      await user.release("slow");
    },
  },
  "a link overtakes a slow one into a fragment": {
    stage: {
      start: `<p><a id="slow" href="start?hold=slow" hx-push-url="true" ${intoPanel("get", "start?hold=slow")}>Slow</a></p>${link("next")}`,
    },
    async steps(user) {
      await user.clickBoth("#slow", "#go");
      await user.release("slow");
    },
  },
  "of two links into one fragment, the last wins": {
    stage: {
      start: `<p><a id="slow" href="start?q=a&hold=slow" ${intoPanel("get", "start?q=a&hold=slow")}>Slow</a></p>${link("start?q=b", intoPanel("get", "start?q=b"))}`,
    },
    differs: { address: "a fragment leaves the address alone" },
    async steps(user) {
      await user.clickBoth("#slow", "#go");
      await user.release("slow");
    },
  },
};
