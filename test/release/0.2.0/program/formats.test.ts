import { beforeEach, expect, test } from "vitest";
import { agentFor } from "./agents.ts";
import { restock } from "./shed.ts";

const accepting = (url: string, Accept: string) => agentFor().get(url, { headers: { Accept } });
const linesOf = (body: string) =>
  body
    .replace(/^\uFEFF/, "")
    .trimEnd()
    .split("\r\n");

beforeEach(restock);

test("CSV is a download with the given columns, quoted, and without formulas", async () => {
  const answer = await (await agentFor().get("/tools")).click("#sheet");
  expect(answer.headers.get("Content-Type")).toMatch(/^text\/csv/);
  expect(answer.headers.get("Content-Disposition")).toMatch(/^attachment;.*tools\.csv/);
  expect(linesOf(answer.body)).toEqual(["Tool,Deposit", '"Saw, fine",12.5', "Axe,9", "'=Level,4"]);
});

test("the separator follows the locale, unless it is given", async () => {
  const firstRow = async (format: string) =>
    linesOf(
      (await agentFor().get(`/tools?format=${format}`, { headers: { "Accept-Language": "de" } })).body,
    )[1];
  expect(await firstRow("csv")).toMatch(/^"?Saw, fine"?;12,5$/);
  expect(await firstRow("plain")).toBe('"Saw, fine",12.5');
  expect(await firstRow("tsv")).toMatch(/^"?Saw, fine"?\t12/);
});

test("a view that exposes one key answers with its value, also as CSV", async () => {
  expect((await accepting("/stock", "application/json; charset=utf-8")).json()).toContainEqual({
    id: 2,
    name: "Axe",
  });
  expect(linesOf((await accepting("/stock", "text/csv")).body).slice(0, 2)).toEqual([
    "id,name",
    '1,"Saw, fine"',
  ]);
});

test("the app's formats serve every view, and a view's own only that view", async () => {
  expect((await accepting("/stock", "application/x-ndjson")).body).toContain('{"id":2,"name":"Axe"}\n');
  expect((await accepting("/tools", "text/x-count")).body).toBe("3 at /tools");
  expect((await accepting("/stock", "text/x-count")).status).toBe(406);
  expect((await agentFor().get("/tools?format=pdf")).status).toBe(406);
});

test("Maps, Sets, promises and bigints are written out", async () => {
  expect((await accepting("/facts", "application/json")).json()).toEqual({
    doors: { front: 1 },
    days: ["Sat"],
    later: { sum: "2" },
  });
});
