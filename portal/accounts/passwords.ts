import { randomBytes, scrypt, type ScryptOptions, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";
import { hashInTurn } from "./hashing-queue.ts";

export const MIN_PASSWORD_LENGTH = 10;
export const MAX_PASSWORD_LENGTH = 200;

export type PasswordRefusal =
  { status: "password-too-short"; min: number } | { status: "password-too-long"; max: number };

interface Cost {
  N: number;
  r: number;
  p: number;
}

// Each hash names its own cost, so this can be raised later.
const COST: Cost = { N: 2 ** 14, r: 8, p: 5 };
const KEY_BYTES = 32;
const DECOY_HASH = format(randomBytes(16), randomBytes(KEY_BYTES));

const scryptAsync = promisify<string, Buffer, number, ScryptOptions, Buffer>(scrypt);

/** Why a new password will not do, if it will not. */
export function refusePassword(password: string): PasswordRefusal | undefined {
  const { length } = [...password.normalize("NFKC")];
  if (length < MIN_PASSWORD_LENGTH) return { status: "password-too-short", min: MIN_PASSWORD_LENGTH };
  if (length > MAX_PASSWORD_LENGTH) return { status: "password-too-long", max: MAX_PASSWORD_LENGTH };
  return undefined;
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  return format(salt, await derive(password, salt, COST));
}

/** Without a hash it does the same work, so that its timing does not tell whether an account exists. */
export async function verifyPassword(password: string, hash: string | null | undefined): Promise<boolean> {
  const [, N, r, p, salt = "", key = ""] = (hash ?? DECOY_HASH).split("$");
  const cost = { N: Number(N), r: Number(r), p: Number(p) };
  const derived = await derive(password, Buffer.from(salt, "base64"), cost);
  return timingSafeEqual(derived, Buffer.from(key, "base64"));
}

function format(salt: Buffer, key: Buffer): string {
  return ["scrypt", COST.N, COST.r, COST.p, salt.toString("base64"), key.toString("base64")].join("$");
}

function derive(password: string, salt: Buffer, cost: Cost): Promise<Buffer> {
  const options = { ...cost, maxmem: 256 * cost.N * cost.r };
  // Keyboards differ in how they encode the same letter.
  return hashInTurn(() => scryptAsync(password.normalize("NFKC"), salt, KEY_BYTES, options));
}
