import compress from "koa-compress";
import { flashFragment, fragment } from "koa-waymark";
import { expect, test, vi } from "vitest";
import { reading } from "../../test/serve.ts";
import { serveHandler } from "../../test/site.ts";
import FlashPage from "../../test/views/forms/flash.marko";
import Page from "../../test/views/page.marko";
import Text from "../../test/views/text.marko";

test.each([
  ["ctx.redirectTo()", (ctx) => ctx.redirectTo("home"), /redirect to "\/" came after/, "could not be loaded"],
  [
    "ctx.redirect()",
    (ctx) => ctx.redirect("/away"),
    /redirect to "\/away" came after/,
    "could not be loaded",
  ],
  ["ctx.client.redirect()", (ctx) => ctx.client.redirect("/away"), /redirect to/, "could not be loaded"],
  ["ctx.client.visit()", (ctx) => ctx.client.visit("/away"), /redirect to/, "could not be loaded"],
  ["ctx.forward()", (ctx) => ctx.forward("home"), /second answer/, "could not be loaded"],
  ["ctx.fragments()", (ctx) => ctx.fragments([]), /second answer/, "could not be loaded"],
  ["ctx.flash()", (ctx) => ctx.flash("Rates are stale."), /"Rates are stale." came after/, "Arrived"],
])("%s in a loader after the shell is reported, and the page completes", async (_, act, message, inSlot) => {
  const held = Promise.withResolvers();
  const handler = (ctx) => {
    const slow = fragment("a", Text, () =>
      held.promise.then(async () => (await act(ctx), { text: "Arrived" })),
    );
    return ctx.view(Page, { slots: ["a"] }, { fragments: [slow] });
  };
  const { request, errors } = await serveHandler(handler, { before: [compress()] });
  const body = reading(await request("/"));
  await body.until("End of shell");
  held.resolve();
  expect(await body.rest()).toMatch(new RegExp(`${inSlot}.*</html>$`));
  await vi.waitUntil(() => errors.length > 0);
  expect(errors).toMatchObject([{ code: "too-late", message: expect.stringMatching(message) }]);
});

test.each([
  ["ctx.redirectTo()", (ctx) => ctx.redirectTo("home"), "could not be loaded"],
  ["ctx.flash()", (ctx) => ctx.flash("Rates are stale."), "Arrived"],
])("%s in a lazy loader is reported too", async (_, act, inSlot) => {
  const { request, errors } = await serveHandler((ctx) => {
    ctx.flash("The page has shown this.");
    const lazy = fragment("a", Text, () => (act(ctx), { text: "Arrived" }), { lazy: true });
    return ctx.view(Page, { slots: ["a"] }, { fragments: [lazy] });
  });
  const response = await request("/", {
    headers: { "HX-Request": "true", "Waymark-Target": "id=a&slot=div" },
  });
  expect([response.status, await response.text()]).toEqual([200, expect.stringContaining(inSlot)]);
  await vi.waitUntil(() => errors.length > 0);
  expect(errors).toMatchObject([{ code: "too-late" }]);
});

test("a late message that a later tag or a stream shows is no error", async () => {
  const held = Promise.withResolvers();
  const { request, text, errors } = await serveHandler((ctx) => {
    const late = held.promise.then(() => ctx.flash("Late"));
    if (!ctx.query.stream) return ctx.view(FlashPage, { held: late });
    return ctx.stream(async function* () {
      await new Promise(setImmediate);
      ctx.flash("Later");
      yield flashFragment;
    });
  });
  const body = reading(await request("/"));
  await body.until("Page");
  held.resolve();
  expect(await body.rest()).toContain("Late");
  expect(await text("/?stream=1")).toContain("Later");
  await text("/nowhere");
  expect(errors).toEqual([]);
});
