import { expect, test, vi } from "vitest";
import { reading } from "../../test/serve.ts";
import { serveHandler } from "../../test/site.ts";
import FragileRows from "../../test/views/fragile-rows.marko";
import Report from "../../test/views/report.marko";

/** An endless source, as a database cursor that has to be given back. */
function cursor(row, start) {
  const source = { closings: 0 };
  const next = async () => (await start, { done: false, value: row });
  source.rows = { [Symbol.asyncIterator]: () => ({ next, return: () => void source.closings++ }) };
  return source;
}

const closed = (source) => vi.waitFor(() => expect(source.closings).toBe(1));

test("the source is closed when a row throws inside <try>", async () => {
  const source = cursor(() => JSON.parse("{"));
  const { text } = await serveHandler((ctx) => ctx.view(FragileRows, source));
  expect(await text("/")).toContain("Caught");
  await closed(source);
});

test("the source is closed when the page fails before the first row arrives", async () => {
  const [start, late] = [Promise.withResolvers(), Promise.withResolvers()];
  const source = cursor(() => "Row", start.promise);
  const { request } = await serveHandler((ctx) => ctx.view(FragileRows, { ...source, late: late.promise }));
  const body = reading(await request("/"));
  late.reject(new Error("Failed"));
  await expect(body.rest()).rejects.toThrow("terminated");
  start.resolve();
  await closed(source);
});

test("the source is closed when the client leaves while an earlier part still waits", async () => {
  const source = cursor(() => "Row");
  const late = new Promise(() => {});
  const { request, errors } = await serveHandler((ctx) => ctx.view(FragileRows, { ...source, late }));
  await (await request("/")).body.cancel();
  await closed(source);
  expect(errors).toEqual([]);
});

test.each([undefined, Promise.resolve([]), { length: 1 }])("%o is refused as a source", async (rows) => {
  const { status, errors } = await serveHandler((ctx) => ctx.view(Report, { rows }));
  expect([await status("/"), errors[0].code]).toEqual([500, "invalid-attribute"]);
});
