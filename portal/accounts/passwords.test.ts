import { expect, test } from "vitest";
import { hashPassword, refusePassword, verifyPassword } from "./passwords.ts";

test("hashes are salted, and match however the same letters are encoded", async () => {
  const hash = await hashPassword("crème brûlée 12");
  expect(await hashPassword("crème brûlée 12")).not.toBe(hash);
  expect(await verifyPassword("crème brûlée １２".normalize("NFD"), hash)).toBe(true);
  expect(await verifyPassword("creme brulee 12", hash)).toBe(false);
});

test("length is counted in characters", () => {
  expect(refusePassword("🔑".repeat(9))).toEqual({ status: "password-too-short", min: 10 });
  expect(refusePassword("x".repeat(10))).toBeUndefined();
  expect(refusePassword("🔑".repeat(200))).toBeUndefined();
  expect(refusePassword("x".repeat(201))).toEqual({ status: "password-too-long", max: 200 });
});
