import { expect, test } from "vitest";
import { describeDatabases } from "../../../test/databases.ts";
import { authenticate } from "../../accounts/authenticate.ts";
import { findMember } from "../find.ts";
import { listMembers } from "../list/list.ts";
import { addMember } from "./add.ts";

const ada = { name: "Ada Åström", email: "Ada@example.org", password: "a first password" };

describeDatabases(({ demo }) => {
  test("a new member can sign in and be found", async () => {
    const db = await demo();
    expect(await addMember(db, ada)).toEqual({ status: "added", id: 4 });
    expect(await authenticate(db, ada)).toMatchObject({
      user: { memberId: 4, staff: false, name: ada.name },
    });
    expect((await listMembers(db, { q: "astrom" })).rows).toEqual([
      { id: 4, name: ada.name, email: "ada@example.org", frozen: false, balanceCents: 0 },
    ]);
  });

  test("an address in use or a short password adds nobody", async () => {
    const db = await demo();
    expect(await addMember(db, { ...ada, email: " Both@example.org" })).toEqual({ status: "email-in-use" });
    expect((await addMember(db, { ...ada, password: "short" })).status).toBe("password-too-short");
    expect(await db.selectFrom("members").select("id").execute()).toHaveLength(3);
  });

  test("only a member's id, in its one spelling, finds a member", async () => {
    const db = await demo();
    expect(await findMember(db, "2")).toMatchObject({ id: 2, frozen: true });
    for (const id of [
      "4",
      "0",
      "01",
      "-1",
      "1.0",
      "1e0",
      "1\n",
      "1\0",
      "x",
      "",
      "3000000000",
      "9".repeat(30),
      undefined,
    ]) {
      expect(await findMember(db, id), id).toBeUndefined();
    }
  });
});
