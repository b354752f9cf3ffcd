import fc from "fast-check";
import { expect, test } from "vitest";
import { describeDatabases } from "../../../test/databases.ts";
import { balanceRows } from "../../reports/rows.ts";
import { updateContact } from "../contact/update.ts";
import { findMember } from "../find.ts";
import { sortKey } from "../names.ts";
import { countFrozen, setFrozen } from "../summary/freeze.ts";
import { LETTERS, listMembers } from "./list.ts";
import { PAGE_SIZE } from "./paging.ts";

const NAMES = {
  "Émile Lefèvre": [
    "emile",
    "ÉMI",
    "E\u0301mile",
    "lef em",
    "  emile   l ",
    "ｅｍｉｌｅ",
    "MEMBER@example",
    "memb",
    "1",
    "#01",
  ],
  "Siobhán O’Rourke": ["o'rourke", "O´Rou", "oʼrourke", "orourke", "o rourke", "rourke, s", "frozen@"],
  "Søren Weiß": ["soren", "weiss", "WEIẞ SØ", "soeren weiss"],
  "Jürgen Ökmüller": ["jurgen", "Juergen", "ju", "oekmueller", "okmuller juergen", "J OEKM"],
  "Łukasz van der Berg": ["lukasz", "vanderberg", "berg van der l"],
  "Anne-Marie Andersen": ["an", "anne marie", "annemarie", "marie"],
  "İlker Yılmaz": ["ilker YILMAZ"],
  "Νίκος Παππάς": ["ΝΙΚΟΣ", "παππας"],
  "Олена Бондар": ["бонд оле"],
  王小明: ["王", "小明"],
  "अनीता शर्मा": ["शर्मा"],
};

const names = (page) => page.rows.map(({ name }) => name);

async function allPages(db, filter) {
  const pages = [await listMembers(db, filter)];
  while (pages.at(-1).next) pages.push(await listMembers(db, { ...filter, after: pages.at(-1).next }));
  return pages;
}

describeDatabases(({ demo }) => {
  async function withNames() {
    const db = await demo(Object.keys(NAMES).length);
    for (const [index, name] of Object.keys(NAMES).entries()) {
      const { contact } = await findMember(db, index + 1);
      await updateContact(db, index + 1, {
        ...contact,
        name,
        email: index < 3 ? contact.email : `x${index}@example.org`,
      });
    }
    return db;
  }

  test("search finds a member once, however the name is typed", async () => {
    const db = await withNames();
    for (const [name, queries] of Object.entries(NAMES)) {
      for (const q of [name, ...queries])
        expect(names(await listMembers(db, { q, letter: "Z" })), q).toEqual([name]);
    }
    for (const q of [
      "mile",
      "emile weiss",
      "emile lx",
      "%",
      "_",
      "'",
      "\0",
      "@",
      "99",
      "9".repeat(30),
      "a ".repeat(5000),
    ]) {
      expect(names(await listMembers(db, { q })), q).toEqual(
        q.startsWith("a ") ? ["Anne-Marie Andersen"] : [],
      );
    }
  });

  test("Émile is under E, and other scripts are in one group", async () => {
    const db = await withNames();
    expect(names(await listMembers(db, { letter: "e" }))).toEqual(["Émile Lefèvre"]);
    expect(names(await listMembers(db, { letter: "L" }))).toEqual(["Łukasz van der Berg"]);
    expect(names(await listMembers(db, { letter: "other" }))).toEqual([
      "Νίκος Παππάς",
      "Олена Бондар",
      "अनीता शर्मा",
      "王小明",
    ]);
    expect((await listMembers(db, { letter: "??" })).rows).toHaveLength(11);
  });

  test("the letters together list everyone once, in the same order on every database", async () => {
    const db = await demo(1000);
    const everyone = await Array.fromAsync(balanceRows(db));
    const bytes = ({ name }) => Buffer.from(sortKey(name));
    const expected = everyone.sort((a, b) => Buffer.compare(bytes(a), bytes(b))).map(({ id }) => id);
    const pages = (await Promise.all(LETTERS.map((letter) => allPages(db, { letter })))).flat();
    expect(pages.flatMap(({ rows }) => rows.map(({ id }) => id))).toEqual(expected);
  });

  test.each([{}, { letter: "A" }, { q: "a" }, { q: "saver." }])(
    "previous retraces next for %j",
    async (filter) => {
      const db = await demo(1000);
      const pages = await allPages(db, filter);
      const ids = pages.flatMap(({ rows }) => rows.map(({ id }) => id));
      expect(new Set(ids).size).toBe(ids.length);
      expect(ids.length).toBeGreaterThan(PAGE_SIZE);
      expect(pages[0].previous).toBeUndefined();
      for (const [index, { previous }] of pages.slice(1).entries()) {
        expect(await listMembers(db, { ...filter, before: previous })).toEqual(pages[index]);
      }
    },
  );

  test("any text is a valid query, and a broken cursor gives the first page", async () => {
    const db = await demo();
    const first = await listMembers(db);
    const text = fc.string({
      unit: fc.oneof(fc.constantFrom("\0", "\ud800", "@", " ", "1"), fc.string({ unit: "binary" })),
    });
    await fc.assert(
      fc.asyncProperty(text, async (typed) => {
        expect((await listMembers(db, { q: typed })).rows).toBeInstanceOf(Array);
        const forged = Buffer.from(`1 ${typed}\0`).toString("base64url");
        expect(await listMembers(db, { after: forged, before: typed })).toEqual(first);
      }),
    );
  });

  test("the count, the list and the search of frozen members follow a freeze", async () => {
    const db = await demo();
    const frozen = async (filter) => names(await listMembers(db, { ...filter, frozen: true }));
    expect(await frozen({ q: "s" })).toEqual(["Siobhán O’Rourke"]);
    expect(await setFrozen(db, 3, true)).toBe(true);
    expect(await countFrozen(db)).toBe(2);
    await setFrozen(db, 2, false);
    for (const filter of [{}, { letter: "S" }, { q: "s" }, { q: "3" }])
      expect(await frozen(filter)).toEqual(["Søren Weiß"]);
    expect(await frozen({ q: "2" })).toEqual([]);
    expect(await setFrozen(db, 99, true)).toBe(false);
  });
});
