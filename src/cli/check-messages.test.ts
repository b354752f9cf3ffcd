import { expect, test } from "vitest";
import { marked, places, waymark } from "../../test/command-line.ts";
import { scratchApp } from "../../test/scratch-app.ts";

const SERVER = `import { waymark, type Translate } from "koa-waymark";
const en = { hello: "Hello", "menu.home": "Home", "status.open": "Open", "saved.entry": "Saved", since2: "Since" };
const de = { hello: "Hallo", "only.german": "Ja", "since": "Seit",
  "menu.hom": "Start" }; // ? unknown-message
waymark({ routers: [], messages: { en, de }, menu: [
  { href: "https://example.org/", caption: ({ t }) => t("menu.home") },
  { href: "https://example.org/", caption: ({ t }) => t("nothing.like.it") }, // ! unknown-message
] });`;

const APP = {
  "server.ts": SERVER,
  "handlers.ts": `import type { Translate } from "koa-waymark";
import { i18n, t } from "another-library";
const KEY = "helo"; // ! unknown-message
export function show(ctx, sent, given) {
  const { t: say } = ctx;
  const maybe = given ? "hello" : null;
  ctx.flash("saved.entry"); ctx.flash("Hello"); ctx.flash("example.org"); sent.reject("menu.hone", "No");
  ctx.flash("saved.entyr"); // ? unknown-message
  return [
    ctx.t("hello"), ctx.t("only.german"), ctx.t("since", {}, "Since"), ctx.t(given), ctx.t(...given), ctx.t(maybe),
    ctx.t(\`status.\${given}\`), ctx.t(KEY), t("hell"), i18n.t("hell"), given.t("of.its.own"), { t: say },
    ctx.t("goodbye", { name: "Ada" }), // ! unknown-message
    say(given ? "hello" : "farewell"), // ! unknown-message
    ctx.t(\`stauts.\${given}\`), // ! unknown-message
    given.t("menu.hone"), // ! unknown-message
    // waymark-ignore
    ctx.t("later"),
  ];
}
export const label = (say: Translate) => say("label"); // ! unknown-message`,
  "page.marko": `<const/{ t, format }=$global/>
<const/say=$global.t/>
<h1 title=t("hello")>\${t("since", {}, "Since")} \${t("status." + input.status)} \${format.date("helo")}</h1>
<p>\${t("helo")}</p> <!-- ! unknown-message -->
<if=input.more><p title=$global.t("unheard.of")/></if> <!-- ! unknown-message -->
<my-card><@title>\${say("title")}</@title></my-card> <!-- ! unknown-message -->
<p>\${input.t("of.its.own")}</p>
<p>\${input.t("status.opne")}</p> <!-- ! unknown-message -->
<!-- waymark-ignore -->
<p>\${t("later")}</p>`,
  "other.marko": `import { t } from "another-library";
<p>\${t("helo")}</p>`,
};

async function check(files) {
  const { out, err } = await waymark("check --json --strict", { cwd: scratchApp(files, "dev") });
  expect(err).toBe("");
  expect(places(out).sort()).toEqual([...marked(files), ...marked(files, "?")].sort());
  return JSON.parse(out).map(({ message }) => message);
}

test("check finds misspelt message keys", { timeout: 120_000 }, async () => {
  expect(await check(APP)).toEqual(
    expect.arrayContaining([
      'No message has the key "helo". Did you mean "hello"?',
      'The bundle "de" has the key "menu.hom", which the first bundle lacks. Did you mean "menu.home"?',
    ]),
  );
});

test("in an app with further bundles, only a near miss counts", { timeout: 120_000 }, async () => {
  await check({
    "server.ts": `import { createRenderer, waymark } from "koa-waymark";
createRenderer({ messages: { en: { hallo: "Hallo", ...globalThis.texts } } });
waymark({ routers: [], messages: { en: { hello: "Hello" } } });`,
    "mail.marko": `<p>\${$global.t("hallo")} \${$global.t("mail.subject")}</p>
<p>\${$global.t("helo")}</p> <!-- ! unknown-message -->`,
  });
});
