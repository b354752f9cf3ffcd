import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { csv, fragment, guard } from "koa-waymark";
import { expect, test, vi } from "vitest";
import { reading } from "../../../test/serve.ts";
import { serveHandler } from "../../../test/site.ts";
import Text from "../../../test/views/text.marko";

async function* later(...rows) {
  yield* rows;
}

/** The file without its byte-order mark, or the error. */
async function fileOf(rows, { locale = "en-US", ...options } = {}) {
  const { text, errors } = await serveHandler(
    (ctx) => ctx.view(Text, { rows }, { expose: "rows", as: "csv", formats: { csv: csv(options) } }),
    { timeZone: "Europe/Berlin" },
  );
  const file = await text("/", { "Accept-Language": locale });
  return errors[0]?.message ?? file;
}

test("an unwrapped list is offered as CSV, with a byte-order mark and a file name", async () => {
  const { request } = await serveHandler((ctx) =>
    ctx.view(Text, { rows: [{ name: "Zoë" }] }, { expose: "rows", fileName: '2026/27 "猫"\r\n' }),
  );
  const [got, head] = await Promise.all(
    ["GET", "HEAD"].map((method) => request("/", { method, headers: { Accept: "text/csv" } })),
  );
  expect(Buffer.from(await got.bytes()).toString()).toBe("\uFEFFname\r\nZoë\r\n");
  for (const { headers } of [got, head]) {
    expect(headers.get("content-type")).toBe("text/csv; charset=utf-8");
    expect(headers.get("content-disposition")).toMatch(/^attachment;.*''2026-27%20%22%E7%8C%AB%22--\.csv$/);
    expect(headers.get("vary")).toContain("Accept-Language");
  }
});

test.each([
  [{ locale: "en-GB" }, "-1234.5,9007199254740993,2026-07-01,2026-07-01 14:05:00,true,,"],
  [{ locale: "de" }, "-1234,5;9007199254740993;2026-07-01;2026-07-01 14:05:00;true;;"],
  [{ locale: "de-CH" }, "-1234.5;9007199254740993;2026-07-01;2026-07-01 14:05:00;true;;"],
  [{ locale: "ar-EG" }, "-1234.5,9007199254740993,2026-07-01,2026-07-01 14:05:00,true,,"],
  [{ locale: "de", separator: "," }, "-1234.5,9007199254740993,2026-07-01,2026-07-01 14:05:00,true,,"],
])("with %o, values are written as a spreadsheet there reads them", async (options, line) => {
  const row = [
    -1234.5,
    9007199254740993n,
    new Date("2026-07-01"),
    new Date("2026-07-01T12:05Z"),
    true,
    null,
    NaN,
  ];
  expect(await fileOf([row], options)).toBe(`${line}\r\n`);
});

test("an amount that comes as text stays one that a spreadsheet can sum", async () => {
  const row = ["-12.50", { toJSON: () => "-12.50" }, "-7", "-.5", "-1e-7", "-12,50"];
  expect(await fileOf([row])).toBe('-12.50,-12.50,-7,-.5,-1e-7,"-12,50"\r\n');
});

test("a number is written in full, and read back as the same", async () => {
  expect(await fileOf([[1e-7, -1.5e-9, 1.2e21]], { locale: "de" })).toBe(
    "0,0000001;-0,0000000015;1200000000000000000000\r\n",
  );
  const numbers = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }).map((each) => each + 0));
  const line = await fileOf([numbers]);
  expect(line).not.toMatch(/e/i);
  expect(line.split(",").map(Number)).toEqual(numbers);
});

test.each(["=1+1", "+1", "-1+1", "-", "-e1", "-1\n=1", "-1,-1", "@SUM(A1)", "\t=1", " \n=1", "＝1"])(
  "%j stays text, also as a heading",
  async (text) => {
    expect(parse(await fileOf([{ [text]: text }]))).toEqual([[`'${text}`], [`'${text}`]]);
  },
);

test("any other text comes back unchanged from a parser", async () => {
  const texts = fc
    .string({ unit: fc.constantFrom(...`a"',;\t\r\n =é😀`) })
    .filter((text) => !/^(\s*=|[\t\r])/.test(text));
  for (const [width, separator] of [
    [1, ","],
    [3, ";"],
    [2, "\t"],
  ]) {
    const rows = fc.sample(fc.array(texts, { minLength: width, maxLength: width }), {
      seed: 1,
      numRuns: 300,
    });
    const file = await fileOf(rows, { separator });
    expect(parse(file, { delimiter: separator, record_delimiter: "\r\n", skip_empty_lines: true })).toEqual(
      rows,
    );
  }
});

test("columns come from the option, or else from the rows' keys", async () => {
  const columns = [["Euros", (row) => row.cents / 100]];
  expect(await fileOf(later({ cents: 150, hash: "secret" }), { columns })).toBe("Euros\r\n1.5\r\n");
  expect(await fileOf([], { columns })).toBe("Euros\r\n");
  expect(await fileOf([{ a: 1 }, { b: new Set([2]), a: 3 }])).toBe("a,b\r\n1,\r\n3,[2]\r\n");
  expect(await fileOf({ title: "One row" })).toBe("title\r\nOne row\r\n");
  expect(await fileOf(later({ a: 1 }, { b: 2 }))).toContain('the key "b", which the first row lacks');
});

test("a column's function gets the row itself, with its getters and methods", async () => {
  class Member {
    #name = "Ada";
    tags = new Set(["a"]);
    club = { members: [this] };
    get name() {
      return this.#name;
    }
  }
  const columns = [
    ["Name", (member) => member.name],
    ["Count", async (member) => member.tags.size],
    ["Tags", (member) => member.tags],
  ];
  for (const rows of [[new Member()], new Set([new Member()]), later(new Member())])
    expect(await fileOf(rows, { columns })).toBe('Name,Count,Tags\r\nAda,1,"[""a""]"\r\n');
});

test("of several exposed keys, the one list is taken, and an error is no download", async () => {
  const { request, text, errors } = await serveHandler((ctx) => {
    const options = {
      expose: ctx.query.keys.split(","),
      as: "csv",
      formats: { csv: csv() },
      fileName: "all",
    };
    return ctx.view(Text, { title: "x", a: later(1), b: [2] }, options);
  });
  expect(await text("/?keys=title,a")).toBe("1\r\n");
  const { status, headers } = await request("/?keys=a,b");
  expect([status, headers.get("content-disposition")]).toEqual([500, null]);
  expect(errors[0].message).toContain('"a" and "b" are exposed');
});

test("the rows of a fragment whose guard refuses are not in the file", async () => {
  const { text } = await serveHandler((ctx) => {
    const onlyIfAsked = guard("asked", () => ctx.query.allow !== undefined);
    const fragments = [fragment("list", Text, async () => ({ rows: ["secret"] }), { guard: onlyIfAsked })];
    return ctx.view(Text, {}, { fragments, expose: "rows", as: "csv" });
  });
  expect([await text("/"), await text("/?allow")]).toEqual(["", "secret\r\n"]);
});

test("rows are streamed, and their source is closed when the client leaves", async () => {
  const closed = vi.fn();
  async function* endless() {
    try {
      for (let id = 0; ; id++) yield { id };
    } finally {
      closed();
    }
  }
  const { request } = await serveHandler((ctx) =>
    ctx.view(Text, { rows: endless() }, { expose: "rows", as: "csv" }),
  );
  const file = reading(await request("/"));
  await file.until("\r\n9000\r\n");
  await file.leave();
  await vi.waitFor(() => expect(closed).toHaveBeenCalled());
});

test.each([{ separator: "|" }, { columns: { Name: "name" } }, { colums: [] }])(
  "csv(%o) is refused",
  (options) => {
    expect(() => csv(options)).toThrow("csv()");
  },
);
