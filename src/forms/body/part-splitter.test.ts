import fc from "fast-check";
import { expect, test } from "vitest";
import { readPartHeaders } from "./part-headers.ts";
import { PartSplitter } from "./part-splitter.ts";

test("the parts are the same wherever the network cuts the body", async () => {
  const content = fc.string({
    unit: fc.constantFrom("\r", "\n", "-", "\r\n--", "\r\n--cu", "x", "y".repeat(40_000)),
  });
  const cuts = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.constant(70_000)), {
    maxLength: 200,
    size: "max",
  });
  await fc.assert(
    fc.asyncProperty(fc.array(content, { maxLength: 4 }), cuts, async (contents, lengths) => {
      const parts = contents.map((each, i) => `--cut\r\nIndex: ${i}\r\n\r\n${each}\r\n`);
      const body = Buffer.from(`${parts.join("")}--cut--\r\n`);
      const splitter = new PartSplitter("cut");
      const found = [];
      let at = 0;
      for (const length of [...lengths, body.length]) {
        for (const piece of splitter.split(body.subarray(at, (at += length)))) {
          if ("headers" in piece) found.push(`${piece.headers?.index}:`);
          else found[found.length - 1] += piece;
        }
      }
      expect([await splitter.end(), found]).toEqual([true, contents.map((each, i) => `${i}:${each}`)]);
    }),
    { numRuns: 500, seed: 1 },
  );
});

test.each([
  ['filename="5%22 disk.txt"', '5" disk.txt'],
  ['filename="5\\" disk.txt"', '5" disk.txt'],
  ['filename="50%25 or 50%.txt"', "50%25 or 50%.txt"],
  ['filename="a; name=b.txt"', "a; name=b.txt"],
  ["filename=plain.txt; size=3", "plain.txt"],
  ['filename="D:\\scans\\new.pdf"', "new.pdf"],
  ['filename="../../passwd"', "passwd"],
  ['filename=".."', ""],
  ['filename="s\xc3\xb8.txt"', "sø.txt"],
  ["filename*=UTF-8''s%C3%B8.txt; filename=\"so.txt\"", "sø.txt"],
  ["filename=\"so.txt\"; FILENAME*=iso-8859-1'da's%F8.txt", "sø.txt"],
  ["filename=\"so.txt\"; filename*=utf-8''s%F8.txt", "so.txt"],
  ["filename*=utf-8''..%2Fup.txt", "up.txt"],
  ['filename="=?utf-8?B?c8O4LnR4dA==?="', "sø.txt"],
])("%s names the file %j", (parameters, fileName) => {
  const headers = { "content-disposition": [`form-data; name="scan"; ${parameters}`] };
  expect(readPartHeaders(headers)).toMatchObject({ name: "scan", fileName });
});
