import { form } from "koa-waymark";
import { expect, test } from "vitest";
import * as z from "zod";
import { serveHandler } from "../../../test/site.ts";
import AnyTag from "../../../test/views/forms/any-tag.marko";

const claim = form(z.object({ title: z.string().min(1), scans: z.array(z.file().max(3)) }), {
  limits: { fileBytes: 9 },
});

async function pageAfter(title, files, tag = "input", name = "scans") {
  const { request } = await serveHandler(async (ctx) => {
    const given = tag === "input" ? { name, type: name === "scans" ? "file" : "text" } : {};
    await ctx.view(AnyTag, { tag, given, form: await claim.read(ctx) });
  });
  const body = new FormData();
  for (const [fileName, content] of Object.entries(files))
    body.append("scans", new File([content], fileName));
  body.append("title", title);
  return (await request("/", { method: "POST", body })).text();
}

test("a form that comes back with an error says which files must be chosen again", async () => {
  const page = await pageAfter("", { "<a>.txt": "1", "b.txt": "2" });
  expect(page).toContain('aria-describedby="f-scans--notice"');
  expect(page).toContain(
    '<span id="f-scans--notice" class="way-notice">Choose “&lt;a&gt;.txt” and “b.txt” again. A form cannot keep files.</span>',
  );
});

test("the summary says so too", async () => {
  expect(await pageAfter("", { "a.txt": "1" }, "summary")).toContain(
    "Choose “a.txt” again. A form cannot keep a file.",
  );
});

test.each([
  ["a valid form", "Taxi", { "a.txt": "1" }],
  ["a form without a file", "", { "": "" }],
  ["a file that was itself refused", "Taxi", { "a.txt": "1234" }],
])("%s gets no such notice", async (_, title, files) => {
  expect(await pageAfter(title, files)).not.toContain("way-notice");
});

test("what was typed after a file over the limit is shown again", async () => {
  expect(await pageAfter("Taxi", { "a.txt": "x".repeat(200_000) }, "input", "title")).toContain(
    'value="Taxi"',
  );
});
