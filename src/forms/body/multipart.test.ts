import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { koaBody } from "koa-body";
import { form } from "koa-waymark";
import { describe, expect, onTestFinished, test } from "vitest";
import * as z from "zod";
import { serveForm } from "../../../test/forms.ts";
import { codeOf, serveHandler } from "../../../test/site.ts";

const schema = z.object({ before: z.string(), scan: z.file(), more: z.array(z.file()), after: z.string() });
const fileOf = (size) => new File([Buffer.alloc(size, "x")], `${size}.txt`);

function bodyWith(scan, ...more) {
  const body = new FormData();
  body.append("before", "a");
  body.append("scan", scan);
  for (const file of more) body.append("more[]", file);
  body.append("after", "b");
  return body;
}

/** Sends a form up to the middle of its file. */
function startUpload(origin, size, headers) {
  const sending = request(origin, {
    method: "POST",
    headers: { "Content-Type": "multipart/form-data; boundary=cut", ...headers },
  });
  const head = "--cut\r\nContent-Disposition: form-data; name=";
  sending.write(`${head}before\r\n\r\na\r\n${head}scan; filename=a.txt\r\n\r\n${"x".repeat(size)}`);
  const finish = () => sending.end(`\r\n${head}after\r\n\r\nb\r\n--cut--`);
  return { sending: sending.on("error", () => {}), finish };
}

describe("a file over the limit", () => {
  const alone = "Choose a file of at most 2,000 bytes.";
  const together = "Choose a smaller file. The form and its files may have 2,000 bytes together.";

  test.each([
    [{ fileBytes: 2000 }, [2000, 2000], {}],
    [{ fileBytes: 2000 }, [2001, 2000], { scan: alone }],
    [{ fileBytes: 2000 }, [1, 1, 300_000], { more: alone }],
    [{ bytes: 2000 }, [300_000], { scan: alone }],
    [{ bytes: 2000 }, [500, 1400], { more: together }],
    [{ bytes: 2000 }, [1900], { scan: together }],
  ])("of %o, with the sizes %j, is an error at its field alone", async (limits, sizes, errors) => {
    const { send } = await serveForm(schema, { limits });
    const answer = await send(bodyWith(...sizes.map(fileOf)));
    expect([answer.status, answer.errors]).toEqual([Object.keys(errors).length > 0 ? 422 : 200, errors]);
  });

  test("is one behind a body parser too", async () => {
    const { send } = await serveForm(schema, {
      limits: { fileBytes: 2000 },
      before: [koaBody({ multipart: true })],
    });
    expect((await send(bodyWith(fileOf(2001)))).errors).toEqual({ scan: alone });
  });

  test("gives 413 where the schema has no file", async () => {
    const { send } = await serveForm(z.object({ before: z.string() }), { limits: { bytes: 2000 } });
    expect((await send(bodyWith(fileOf(2001)))).status).toBe(413);
  });

  test("by far is answered at once, with the fields before it, and a word about those after it", async () => {
    const { origin } = await serveHandler(async (ctx) => {
      ctx.body = (await form(schema, { limits: { bytes: 2000 } }).read(ctx)).errors;
    });
    const { sending } = startUpload(origin, 3000, { "Content-Length": 2 ** 30 });
    const [response] = await once(sending, "response");
    expect(await json(response)).toEqual([
      { field: "scan", message: alone },
      { field: "", message: expect.stringContaining("did not arrive") },
      { field: "after", message: "Fill in this field." },
    ]);
    sending.destroy();
  });
});

describe("temporary files", () => {
  async function serveUploads(handle, limits) {
    const folder = mkdtempSync(join(tmpdir(), "uploads-"));
    onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
    const upload = form(schema, { tempFiles: folder, limits });
    const site = await serveHandler(async (ctx) => handle(ctx, await upload.read(ctx)));
    // The request's folder counts as one.
    return { ...site, stored: () => readdirSync(folder, { recursive: true }).length };
  }

  test("hold an upload until its answer has been sent", async () => {
    let held;
    const { request: send, stored } = await serveUploads((ctx, { values }) => {
      held = [stored(), values.scan.name, values.scan.size];
      ctx.body = values.scan.stream();
    });
    const answer = await send("/", { method: "POST", body: bodyWith(fileOf(3_000_000)) });
    expect((await answer.text()) === "x".repeat(3_000_000)).toBe(true);
    expect(held).toEqual([2, "3000000.txt", 3_000_000]);
    await expect.poll(stored, { timeout: 10_000 }).toBe(0);
  });

  test("are removed when the client leaves halfway", async () => {
    const { origin, stored } = await serveUploads(() => expect.unreachable());
    const { sending } = startUpload(origin, 100_000);
    await expect.poll(stored, { timeout: 10_000 }).toBe(2);
    sending.destroy();
    await expect.poll(stored, { timeout: 10_000 }).toBe(0);
  });

  test("stay for a handler that is still at work when the client leaves", async () => {
    const { promise: saved, resolve } = Promise.withResolvers();
    const { origin, stored } = await serveUploads(async (ctx, { values }) => {
      upload.sending.destroy();
      await once(ctx.res, "close");
      resolve(await values.scan.text());
    });
    const upload = startUpload(origin, 3);
    upload.finish();
    expect(await saved).toBe("xxx");
    await expect.poll(stored, { timeout: 10_000 }).toBe(0);
  });

  test("do not keep a file that is over the limit while the rest arrives", async () => {
    const { origin, stored } = await serveUploads((ctx) => void (ctx.body = ""), { fileBytes: 2000 });
    const { sending, finish } = startUpload(origin, 1000);
    await expect.poll(stored, { timeout: 10_000 }).toBe(2);
    sending.write("x".repeat(2000));
    await expect.poll(stored, { timeout: 10_000 }).toBe(1);
    expect((await once(finish(), "response"))[0].statusCode).toBe(422);
  });

  test("do not raise the limit for text, which stays in memory", async () => {
    const { request: send } = await serveUploads(() => {}, { bytes: 2 ** 30 });
    const body = new FormData();
    body.append("before", "x".repeat(11 * 2 ** 20));
    expect(await (await send("/", { method: "POST", body })).text()).toContain("10,485,760 bytes");
  });

  test("need a folder", () => {
    expect(codeOf(() => form(schema, { tempFiles: 1 }))).toBe("invalid-form");
  });
});
