import { randomBytes, randomUUID } from "node:crypto";
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isIP } from "node:net";
import { join, resolve } from "node:path";
import { SetupError } from "./setup-error.ts";

const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"] as const;
const MIN_SECRET_LENGTH = 16;

export interface Settings {
  port: number;
  host: string;
  /** Empty, or like `/portal`. */
  basePath: string;
  /** Where users reach the portal, like `https://fund.example`. */
  origin: string | undefined;
  dataDir: string;
  databaseUrl: string | undefined;
  redisUrl: string | undefined;
  secret: string;
  trustProxy: boolean;
  /** Other sites whose pages may post here, such as the fund's website with a sign-in form. */
  trustedOrigins: string[] | undefined;
  logLevel: (typeof LOG_LEVELS)[number];
  /** Guards and loaders that take at least this many milliseconds are logged. */
  slowMs: number | undefined;
}

/** Reads the settings; an empty one counts as unset. Throws a `SetupError` that names a bad one. */
export function readSettings(env: NodeJS.ProcessEnv = process.env): Settings {
  const read = (name: string): string | undefined => env[name]?.trim() || undefined;
  const dataDir = resolve(read("DATA_DIR") ?? "data");
  return {
    port: port(read("PORT") ?? "3000"),
    host: host(read("HOST") ?? "127.0.0.1"),
    basePath: basePath(read("BASE_PATH") ?? ""),
    origin: ownOrigin(read("ORIGIN")),
    dataDir,
    databaseUrl: serviceUrl("DATABASE_URL", read("DATABASE_URL"), ["postgres", "postgresql"]),
    redisUrl: serviceUrl("REDIS_URL", read("REDIS_URL"), ["redis", "rediss"]),
    trustProxy: flag("TRUST_PROXY", read("TRUST_PROXY") ?? "false"),
    trustedOrigins: read("TRUSTED_ORIGINS")
      ?.match(/[^\s,]+/g)
      ?.map(trustedOrigin),
    logLevel: logLevel(read("LOG_LEVEL") ?? "info"),
    slowMs: slowMs(read("LOG_SLOW_MS")),
    // Last, so that a bad setting leaves no file behind.
    secret: secret(read("SECRET"), dataDir),
  };
}

/** Where the portal listens, like `http://127.0.0.1:3000`. */
export function localOrigin({ host, port }: Pick<Settings, "host" | "port">): string {
  return `http://${host.includes(":") ? `[${host}]` : host}:${port}`;
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw invalid("PORT", text, "a whole number from 0 to 65535");
}

function host(text: string): string {
  const bare = text.replace(/^\[(.*)\]$/, "$1").toLowerCase();
  const isName = /^[\w-]+(\.[\w-]+)*$/.test(bare) && /[a-z]/.test(bare);
  if (isIP(bare) || isName) return bare;
  throw invalid("HOST", text, "an IP address or a host name, such as 127.0.0.1");
}

function basePath(text: string): string {
  const segments = text.split("/").filter(Boolean);
  if (segments.every((segment) => /^(?!\.+$)[\w.~-]+$/.test(segment))) {
    return segments.map((segment) => `/${segment}`).join("");
  }
  throw invalid("BASE_PATH", text, "a path of letters, digits and - _ . ~, such as /portal");
}

function ownOrigin(text: string | undefined): string | undefined {
  if (text === undefined) return undefined;
  if (isOrigin(text)) return new URL(text).origin;
  throw invalid("ORIGIN", text, "like https://fund.example, with any path in BASE_PATH");
}

function trustedOrigin(text: string): string {
  if (isOrigin(text)) return text;
  throw invalid("TRUSTED_ORIGINS", text, "a list like https://fund.example, https://*.fund.example");
}

function isOrigin(text: string): boolean {
  const url = URL.parse(text);
  return url !== null && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`;
}

function serviceUrl(name: string, text: string | undefined, schemes: string[]): string | undefined {
  if (text === undefined) return undefined;
  if (URL.canParse(text) && schemes.some((scheme) => text.startsWith(`${scheme}://`))) return text;
  throw new SetupError(
    `${name} must be a URL like ${schemes[0]}://user:password@host:port, with any / ? # in the password ` +
      "percent-encoded. Its value is not shown, as it may hold a password.",
  );
}

function flag(name: string, text: string): boolean {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  if (/^(false|no|off|0)$/i.test(text)) return false;
  throw invalid(name, text, "true or false");
}

function logLevel(text: string): Settings["logLevel"] {
  const level = LOG_LEVELS.find((each) => each === text.toLowerCase());
  if (level) return level;
  throw invalid("LOG_LEVEL", text, `one of ${LOG_LEVELS.join(", ")}`);
}

function slowMs(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw invalid("LOG_SLOW_MS", text, "a whole number of milliseconds");
}

function secret(given: string | undefined, dataDir: string): string {
  const file = join(dataDir, "secret");
  const value = given ?? keptSecret(dataDir, file);
  if (value.length >= MIN_SECRET_LENGTH) return value;
  const name = given ? "SECRET" : `The SECRET kept in ${file}`;
  throw new SetupError(`${name} must have at least ${MIN_SECRET_LENGTH} characters.`);
}

function keptSecret(dataDir: string, file: string): string {
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    if (!existsSync(file)) createOnce(file, randomBytes(32).toString("base64url"));
    return readFileSync(file, "utf8").trim();
  } catch (cause) {
    throw new SetupError(`DATA_DIR "${dataDir}" cannot keep the secret (${cause}).`, { cause });
  }
}

/** Writes a draft and hard-links it. That fails if the file exists, so processes that start together get one content. */
function createOnce(file: string, content: string): void {
  const draft = `${file}.${randomUUID()}`;
  writeFileSync(draft, content, { mode: 0o600, flush: true });
  try {
    linkSync(draft, file);
  } catch (error) {
    if (!existsSync(file)) throw error;
  } finally {
    rmSync(draft);
  }
}

function invalid(name: string, value: string, expected: string): SetupError {
  // A URL in the wrong setting may hold a password.
  return new SetupError(`${name} must be ${expected}, not ${JSON.stringify(value.replace(/.*@/s, "…@"))}.`);
}
