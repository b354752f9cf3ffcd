import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { anyone, createRenderer, createRouter, fragment, waymark } from "koa-waymark";
import { expect, onTestFinished, test } from "vitest";
import { say } from "../../test/site.ts";
import Mail from "../../test/views/mail.marko";
import NeedsRequest from "../../test/views/needs-request.marko";

const routers = [createRouter().get("member", "/members/:id", anyone, say("member"))];
const options = {
  routers,
  messages: { en: { hello: "Hello {name}" }, de: { hello: "Hallo {name}" } },
  shared: { site: "Fund" },
};
const hrefs = (html) => [...html.matchAll(/href="?([^">]+)/g)].map(([, href]) => href);

test("a view is rendered in the chosen locale, in order, with nothing for a browser to run", async () => {
  const late = setImmediate().then(() => setImmediate("Late"));
  const html = await createRenderer({ ...options, origin: "https://example.org" }).render(
    Mail,
    { name: "<!>", late },
    { locale: "de_de" },
  );
  expect(html).toContain("<title>Welcome · Fund</title><style>");
  expect(html).toContain("<p>Hallo &lt;!> 1.234,5 </p>");
  expect(html).toMatch(/<button title="<!>">Clicked 0 times<\/button>Late<\/body><\/html>$/);
  expect(html).not.toMatch(/<script|<!--|nonce|Waiting/);
});

test.each([null, ""])("a reader whose locale is %j gets the first bundle", async (locale) => {
  const renderer = createRenderer({ ...options, origin: "https://example.org" });
  expect(await renderer.render(Mail, { name: "Ada" }, { locale })).toContain("Hello Ada");
});

test("links are absolute, once, when there is an origin", async () => {
  const render = (more) => createRenderer({ ...options, base: "/app", ...more }).render(Mail, { name: "" });
  expect(hrefs(await render({ origin: "https://example.org" }))).toEqual(
    [7, 8, 9].map((id) => `https://example.org/app/members/${id}`),
  );
  await expect(render({})).rejects.toMatchObject({ code: "missing-origin" });
});

test("a renderer without routers takes the app's options, beneath its own", async () => {
  const renderer = createRenderer({ origin: "https://mail.example.org" });
  await expect(renderer.render(Mail)).rejects.toThrow("waymark({ renderer })");
  waymark({ ...options, origin: "https://example.org", renderer });
  const html = await renderer.render(Mail, { name: "Ada" });
  expect([html.includes("Hello Ada"), hrefs(html)[0]]).toEqual([true, "https://mail.example.org/members/7"]);
});

test("helpers and defaults read what a renderer has, and are told what it lacks", async () => {
  const render = (more) =>
    createRenderer({ ...options, ...more }).render(NeedsRequest, { tag: "" }, { params: { id: "3" } });
  let seen;
  await render({
    defaults: (ctx) => ({ id: ctx.params.id }),
    helpers: (ctx) => (seen = { link: ctx.links.to("member"), locale: ctx.locale }),
  });
  expect(seen).toEqual({ link: "/members/3", locale: "en" });
  await expect(render({ helpers: (ctx) => ({ path: ctx.path }) })).rejects.toThrow(
    /^ctx.path needs a request/,
  );
});

test("named views, their variants and other engines work", async () => {
  const folder = mkdtempSync(join(tmpdir(), "waymark-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "note.de.txt"), "Siehe");
  const engine = ({ source }, { links, id }) => `${source} ${links.to("member", { id })}`;
  const templates = import.meta.glob("../../test/views/text*.marko", { eager: true });
  const views = [
    { templates, prefix: "../../test/views/", suffix: ".marko" },
    { engine, prefix: `${folder}/`, suffix: ".txt" },
  ];
  const renderer = createRenderer({ ...options, views });
  expect(await renderer.render("note", { id: 2 }, { locale: "de-AT" })).toBe("Siehe /members/2");
  const [english, german] = await Promise.all(
    ["en", "de"].map((locale) => renderer.render("text", {}, { locale })),
  );
  expect(german).not.toBe(english);
});

test("slots are filled, and a loader that fails late fails the render", async () => {
  const renderer = createRenderer({ ...options, origin: "https://example.org" });
  const render = (load) =>
    renderer.render(NeedsRequest, { tag: "slot" }, { fragments: [fragment("part", Mail, load)] });
  const later = () => setImmediate().then(() => setImmediate());
  const html = await render(() => later().then(() => ({ name: "Ada" })));
  expect(html).toMatch(/^<div id="part">.*Hello Ada/s);
  expect(html).not.toContain("<script");
  await expect(render(() => later().then(() => Promise.reject(new Error("down"))))).rejects.toThrow("down");
});

test.each([
  "way-head",
  "way-menu",
  "way-breadcrumbs",
  "way-title",
  "way-flash",
  "way-live",
  "ifAllowed",
  "links.current",
])("%s says that it needs a request", async (tag) => {
  await expect(createRenderer(options).render(NeedsRequest, { tag })).rejects.toMatchObject({
    code: "outside-waymark",
    message: expect.stringMatching(new RegExp(`${tag}.* needs a request`)),
  });
});

test("what a page would only report fails the render", async () => {
  const renderer = createRenderer(options);
  await expect(renderer.render(NeedsRequest, { tag: "broken" })).rejects.toMatchObject({
    code: "invalid-value",
  });
  await expect(renderer.render(Mail, {}, { locale: "no such" })).rejects.toThrow('"no such" is none');
  await expect(renderer.render(Mail, {}, { locle: "de" })).rejects.toThrow('Did you mean "locale"?');
});
