import { mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Router from "@koa/router";
import Handlebars from "handlebars";
import { anyone, fragment, guard, waymark } from "koa-waymark";
import Mustache from "mustache";
import { afterAll, describe, expect, test, vi } from "vitest";
import { serve } from "../../test/serve.ts";
import { say, serveHandler } from "../../test/site.ts";
import Run from "../../test/views/run.marko";
import Text from "../../test/views/text.marko";
import German from "../../test/views/text.de.marko";

const marko = {
  templates: import.meta.glob("../../test/views/text*.marko", { eager: true }),
  prefix: "../../test/views/",
  suffix: ".marko",
};

const root = mkdtempSync(join(tmpdir(), "waymark-views-"));
afterAll(() => rmSync(root, { recursive: true }));
mkdirSync(join(root, "views/old"), { recursive: true });
const write = (name, content) => writeFileSync(join(root, name), content);
const onDisk = (suffix, engine, more) => ({ prefix: `${root}/views/`, suffix, engine, ...more });
const verbatim = (template) => template.source;

const byName = (options, model = { text: "Hi" }) =>
  serveHandler((ctx) => ctx.view(ctx.query.view, model), options);

test("the model's layers are shared values, helpers, state and the handler's own, in that order", async () => {
  const run = ($global, input) =>
    [input.a, input.b, input.c, input.d, $global.a, $global.b, $global.state.c].join();
  const { text } = await serveHandler(
    (ctx) => {
      Object.assign(ctx.state, { c: "state", d: "state" });
      return ctx.view(Run, { run, d: "own" });
    },
    { shared: { a: "shared", b: "shared", c: "shared" }, helpers: () => ({ b: "helper", c: "helper" }) },
  );
  expect(await text("/")).toBe("<p>shared,helper,state,own,shared,helper,state</p>");
});

describe("names", () => {
  test("go through the resolvers in order, each with its patterns", async () => {
    write("views/text.txt", "From disk");
    write("views/old/page.txt", "Old page");
    const { text } = await byName({ views: [onDisk(".txt", verbatim, { patterns: ["old/*"] }), marko] });
    expect([await text("/?view=text"), await text("/?view=old/page")]).toEqual(["<p>Hi</p>", "Old page"]);
  });

  test("never reach a file outside their folder", async () => {
    write("secret.txt", "Secret");
    const { text, errors } = await byName({ views: [onDisk(".txt", verbatim)] });
    const names = [
      "../secret",
      "old/../../secret",
      `${root}/secret`,
      "..\\secret",
      "text\0",
      "%2e%2e/secret",
      ".",
      "",
      "a".repeat(5000),
    ];
    for (const name of names)
      expect(await text(`/?view=${encodeURIComponent(name)}`)).toBe("Internal Server Error");
    expect(errors.map(({ code }) => code)).toEqual(names.map(() => "unknown-view"));
  });

  test("a declared view that is missing lists where it was sought", () => {
    const start = (declaredViews) => () =>
      waymark({ routers: [], views: [marko, onDisk(".txt", verbatim)], declaredViews });
    expect(start(["text"])).not.toThrow();
    expect(start(["gone"])).toThrow(`sought at:\n  ../../test/views/gone.marko\n  ${root}/views/gone.txt`);
  });

  test("redirect: and forward: take a route's name, and its parameters from the model", async () => {
    const router = new Router()
      .get("pick", "/", anyone, (ctx) => ctx.view(ctx.query.view, { id: 7 }))
      .get("show", "/m/:id", anyone, say("Member"));
    const { request, text, status } = await serve(waymark({ routers: [router] }));
    expect((await request("/?view=redirect:show")).headers.get("location")).toBe("/m/7");
    expect(await text("/?view=forward:show")).toBe("Member");
    expect(await status("/?view=redirect:https://example.org")).toBe(302);
  });
});

describe("a locale's variant", () => {
  const languageOf = (html) => /lang=([\w-]+)/.exec(html)?.[1];

  test.each([
    ["de-CH", "de-CH"],
    ["DE-at, en;q=0.5", "de"],
    ["fr, de;q=0.8", "de"],
    ["en-GB, de;q=0.8", undefined],
    ["../.., *", undefined],
  ])("for %s is %s", async (header, expected) => {
    const response = await (
      await byName({ views: [marko] })
    ).request("/?view=text", { headers: { "Accept-Language": header } });
    expect(languageOf(await response.text())).toBe(expected);
    expect(response.headers.get("vary")).toContain("Accept-Language");
  });

  test("follows the app's choice first, also for imported templates", async () => {
    const { text } = await serveHandler((ctx) => ctx.view({ default: Text, de: German }), {
      locale: (ctx) => ctx.query.locale,
    });
    expect(languageOf(await text("/?locale=de_ch", { "Accept-Language": "en" }))).toBe("de");
    expect(languageOf(await text("/?locale=en", { "Accept-Language": "de" }))).toBeUndefined();
  });
});

describe("other engines", () => {
  const menu = [
    {
      name: "m",
      caption: "Menu",
      entries: [
        { caption: "<Home>", to: "home" },
        { caption: "Hidden", to: "secret" },
      ],
    },
  ];
  const routers = [
    new Router()
      .get("home", "/", anyone, (ctx) =>
        ctx.view(
          "page",
          { text: "<Hi>" },
          { fragments: [fragment("part", Text, async () => ({ text: "Marko" }))] },
        ),
      )
      .get(
        "secret",
        "/secret",
        guard("no", () => false),
        say(),
      ),
  ];
  const expected = "&lt;Hi&gt; /p/secret [Menu[&lt;Home&gt;]] <p>Marko</p>";

  test("Handlebars gets links, the menu, fragments and partials, and compiles each file once", async () => {
    write("views/page.hbs", '{{text}} {{link "secret"}} {{> entries menu}} {{{fragments.part}}}');
    write("views/entries.hbs", "{{#each entries}}[{{caption}}{{> entries}}]{{/each}}");
    const compile = vi.fn(Handlebars.compile);
    const engine = (template, model, { partial }) =>
      template.compiled(compile)(model, {
        helpers: { link: (name, { hash }) => model.links.to(name, hash) },
        partials: { entries: partial("entries").compiled(compile) },
      });
    const { text } = await serve(waymark({ routers, menu, base: "/p", views: [onDisk(".hbs", engine)] }));
    expect([await text("/p"), await text("/p")]).toEqual([expected, expected]);
    expect(compile).toHaveBeenCalledTimes(2);
    expect(await text("/p", { "HX-Request": "true", "HX-Target": "part" })).toBe("<p>Marko</p>");
  });

  test("so does Mustache", async () => {
    write(
      "views/page.mustache",
      "{{text}} {{#link}}secret{{/link}} {{#menu}}{{> entries}}{{/menu}} {{{fragments.part}}}",
    );
    write("views/entries.mustache", "{{#entries}}[{{caption}}{{> entries}}]{{/entries}}");
    const engine = (template, model, { partial }) =>
      Mustache.render(
        template.source,
        { ...model, link: () => (name) => model.links.to(name) },
        (name) => partial(name).source,
      );
    expect(
      await (
        await serve(waymark({ routers, menu, base: "/p", views: [onDisk(".mustache", engine)] }))
      ).text("/p"),
    ).toBe(expected);
  });

  test("a file is read in its encoding, and a wrong one is named", async () => {
    write("views/latin.txt", Buffer.from("Grüße", "latin1"));
    write("views/marked.txt", "\uFEFFGrüße");
    expect(
      await (
        await byName({ views: [onDisk(".txt", verbatim, { encoding: "latin1" })] })
      ).text("/?view=latin"),
    ).toBe("Grüße");
    const { text, status, errors } = await byName({ views: [onDisk(".txt", verbatim)] });
    expect([await text("/?view=marked"), await status("/?view=latin")]).toEqual(["Grüße", 500]);
    expect(errors[0].message).toContain('is not valid utf-8. Set "encoding"');
    expect(() =>
      waymark({ routers: [], views: [onDisk(".txt", verbatim, { encoding: "klingon" })] }),
    ).toThrow("unknown encoding");
  });

  test("outside production, a changed file is compiled again", async () => {
    write("views/edited.txt", "before");
    const { text } = await byName({
      views: [onDisk(".txt", (template) => template.compiled((source) => source.toUpperCase()))],
    });
    expect(await text("/?view=edited")).toBe("BEFORE");
    write("views/edited.txt", "after");
    utimesSync(join(root, "views/edited.txt"), 1, 1);
    expect(await text("/?view=edited")).toBe("AFTER");
  });

  test("a fragment of another engine gets the markup of the fragments that it holds", async () => {
    write("views/outer.txt", "Around");
    const engine = ({ source }, { fragments }) => `${source} ${fragments.inner}`;
    const outer = fragment("outer", "outer", {}, { fragments: [fragment("inner", Text, { text: "Inner" })] });
    const { text } = await serveHandler((ctx) => ctx.fragment(outer), { views: [onDisk(".txt", engine)] });
    expect(await text("/")).toBe("Around <p>Inner</p>");
  });
});
