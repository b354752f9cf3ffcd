import { expect, test } from "vitest";
import { describeDatabases } from "../../../test/databases.ts";
import { findUser } from "../../accounts/users.ts";
import { findMember } from "../find.ts";
import { listMembers } from "../list/list.ts";
import { updateContact } from "./update.ts";

describeDatabases(({ demo }) => {
  test("a change reaches the member, their sign-in and the search", async () => {
    const db = await demo();
    const { contact } = await findMember(db, 1);
    const edit = {
      ...contact,
      name: " Zoë\0 Roy ",
      email: " Zoe@Example.org",
      phones: [],
      notes: "<b>\r\n\0",
    };
    expect(await updateContact(db, 1, edit)).toEqual({ status: "saved" });
    const tidy = { name: "Zoë Roy", email: "zoe@example.org" };
    expect((await findMember(db, 1)).contact).toEqual({ ...edit, ...tidy, version: 2 });
    expect(await findUser(db, 1)).toMatchObject(tidy);
    expect((await listMembers(db, { q: "zoe roy" })).rows).toMatchObject([tidy]);
    expect((await listMembers(db, { q: "emile" })).rows).toEqual([]);
  });

  test("of two edits one is stale and gets the other's values, but a resent one is saved", async () => {
    const db = await demo();
    const { contact } = await findMember(db, 1);
    const results = await Promise.all(["a", "b"].map((notes) => updateContact(db, 1, { ...contact, notes })));
    const current = (await findMember(db, 1)).contact;
    expect(results).toEqual(expect.arrayContaining([{ status: "saved" }, { status: "stale", current }]));
    expect(await updateContact(db, 1, { ...contact, notes: current.notes })).toEqual({ status: "saved" });
    for (const version of [1e30, 1.5])
      expect((await updateContact(db, 1, { ...contact, version })).status).toBe("stale");
    expect(await updateContact(db, 99, contact)).toEqual({ status: "not-found" });
  });

  test("an address in use changes nothing", async () => {
    const db = await demo();
    const before = await findMember(db, 1);
    const edit = { ...before.contact, name: "Other", email: "STAFF@example.org" };
    expect(await updateContact(db, 1, edit)).toEqual({ status: "email-in-use" });
    expect(await findMember(db, 1)).toEqual(before);
  });
});
