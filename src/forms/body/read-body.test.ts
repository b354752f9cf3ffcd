import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { form } from "koa-waymark";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { serveForm } from "../../../test/forms.ts";
import { serveHandler } from "../../../test/site.ts";

const URL_ENCODED = "application/x-www-form-urlencoded";
const JSON_TYPE = "application/json";
const MULTIPART = "multipart/form-data; boundary=cut";

const schema = z.object({ town: z.string(), scan: z.file().optional() });
const bytes = (binary) => Buffer.from(binary, "latin1");
const part = (name, value, more = "") =>
  `--cut\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n${value}\r\n`;
const parts = (...all) => bytes(`${all.join("")}--cut--\r\n`);

describe("charsets", () => {
  const json = '{"town":"Köln €"}';
  const marked = (encoding) => Buffer.from(`\uFEFF${json}`, encoding);

  test.each([
    ["JSON with a byte-order mark", JSON_TYPE, marked("utf8")],
    ["a mark that contradicts the label", `${JSON_TYPE}; charset=iso-8859-1`, marked("utf8")],
    ["JSON in UTF-16", JSON_TYPE, marked("utf16le")],
    ["JSON in big-endian UTF-16", JSON_TYPE, marked("utf16le").swap16()],
    ["UTF-16 without a mark", JSON_TYPE, Buffer.from(json, "utf16le")],
    ["labelled JSON", `${JSON_TYPE}; charset=windows-1252`, bytes('{"town":"K\xf6ln \x80"}')],
    ["a type that ends in +json", "application/merge-patch+json", json],
    ["URL-encoding with a byte-order mark", URL_ENCODED, "\uFEFFtown=K%C3%B6ln+€"],
    ["labelled URL-encoding", `${URL_ENCODED}; charset=ISO-8859-1`, "town=K%F6ln+%80"],
    ["UTF-8 that is labelled ASCII", `${URL_ENCODED}; charset=us-ascii`, "town=K%C3%B6ln+€"],
    ["a labelled multipart body", `${MULTIPART}; charset=iso-8859-15`, parts(part("town", "K\xf6ln \xa4"))],
    [
      "a labelled part",
      `${MULTIPART}; charset=utf-8`,
      parts(part("town", "K\xf6ln \x80", "\r\nContent-Type: text/plain; charset=cp1252")),
    ],
    ["a later _charset_", MULTIPART, parts(part("town", "K\xf6ln \x80"), part("_charset_", "windows-1252"))],
  ])("%s is read", async (_, type, body) => {
    const { send } = await serveForm(schema);
    expect((await send(body, { "Content-Type": type })).values).toEqual({ town: "Köln €" });
  });

  test.each([
    [400, "not UTF-8", JSON_TYPE, bytes('{"town":"K\xf6ln"}')],
    [400, "not valid JSON (line 2 column 1)", JSON_TYPE, '{"town":"Bonn",\n}'],
    [400, "not UTF-8", MULTIPART, parts(part("town", "K\xf6ln"))],
    [400, "not SHIFT_JIS", `${URL_ENCODED}; charset=shift_jis`, "town=%82"],
    [415, '"klingon" is not known', `${URL_ENCODED}; charset=klingon`, "town=a"],
    [415, "not UTF-16", `${URL_ENCODED}; charset=utf-16`, "town=ab"],
    [
      415,
      "not as base64",
      MULTIPART,
      parts(part("town", "Qm9ubg==", "\r\nContent-Transfer-Encoding: base64")),
    ],
  ])("%i: %s, in %s", async (status, message, type, body) => {
    const { send } = await serveForm(schema);
    const answer = await send(body, { "Content-Type": type });
    expect(answer).toMatchObject({ status, text: expect.stringContaining(message) });
  });
});

describe("limits", () => {
  test.each([
    [413, "more than 10 fields", URL_ENCODED, "a&".repeat(11)],
    [413, "more than 10 fields", URL_ENCODED, "waymark-locale:a=de&".repeat(41)],
    [413, "more than 10 fields", MULTIPART, part("a", "1").repeat(12)],
    [413, "more than 10 fields", MULTIPART, "--cut\r\nOther: 1\r\n\r\nx\r\n".repeat(42)],
    [413, "more than 10 fields", JSON_TYPE, `{"a":[${"{},".repeat(41)}`],
    [400, "deeper than 8 levels", JSON_TYPE, "[".repeat(10)],
    [400, "longer than 500", URL_ENCODED, `${"a".repeat(501)}=&`],
    [400, "longer than 500", MULTIPART, part("a".repeat(501), "1")],
    [413, "5,000 bytes", URL_ENCODED, "a".repeat(5001)],
    [413, "5,000 bytes", JSON_TYPE, `"${"a".repeat(5000)}`],
    [413, "5,000 bytes", MULTIPART, part("a", "a".repeat(5000))],
    [413, "5,000 bytes", MULTIPART, "a".repeat(5001)],
    [415, "Send the form as", "text/plain", "a"],
  ])("%i comes before the body ends: %s, in %s", async (status, message, type, start) => {
    const { origin } = await serveForm(schema, { limits: { bytes: 5000, fields: 10 } });
    const sending = request(origin, { method: "POST", headers: { "Content-Type": type } });
    sending.write(start);
    const [response] = await once(sending, "response");
    expect([response.statusCode, await text(response)]).toEqual([status, expect.stringContaining(message)]);
    await once(sending.end(), "close");
  });

  test("commas and brackets in JSON's text do not count", async () => {
    const { send } = await serveForm(schema, { limits: { fields: 1 } });
    const town = '\\"[{,'.repeat(50);
    expect((await send(JSON.stringify({ town }), { "Content-Type": JSON_TYPE })).values).toEqual({ town });
  });

  test.each([
    ["a stated length", "Content-Length: 9000000000\r\n\r\n"],
    ["no length", "Transfer-Encoding: chunked\r\n\r\nffffffff\r\n"],
  ])("a sender with %s that does not stop is answered, and then cut off", async (_, rest) => {
    const { server, errors } = await serveForm(schema, { limits: { bytes: 10 } });
    const socket = connect(server.address().port, "127.0.0.1").on("error", () => {});
    socket.write(`POST / HTTP/1.1\r\nHost: a\r\nContent-Type: ${URL_ENCODED}\r\n${rest}${"a".repeat(11)}`);
    expect(`${await once(socket, "data")}`).toContain("413");
    const mebibyte = Buffer.alloc(2 ** 20, "a");
    let sent = 0;
    while (sent < 200 && !(await new Promise((done) => socket.write(mebibyte, done)))) sent++;
    expect(sent).toBeGreaterThanOrEqual(63);
    expect(sent).toBeLessThan(200);
    expect(errors.map(({ status }) => status)).toEqual([413]);
  });

  test("two forms read one body, each under its own limits", async () => {
    const { request: send } = await serveHandler(async (ctx) => {
      const read = (most) =>
        form(schema, { limits: { bytes: most } })
          .read(ctx)
          .then(({ values }) => values.town)
          .catch(({ status }) => status);
      ctx.body = [await read(5), await read(50), await read(5), await read(50)];
    });
    const answer = await send("/", { method: "POST", body: new URLSearchParams("town=Bonn") });
    expect(await answer.json()).toEqual([413, "Bonn", 413, "Bonn"]);
  });
});
