import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { inProcesses, temporaryFolder } from "../test/databases.ts";
import { readSettings } from "./settings.ts";

const SECRET = "a secret that is long enough";
const read = (env) => readSettings({ SECRET, ...env });

test("unset and empty settings have defaults", () => {
  expect(read({ PORT: "", DATABASE_URL: " " })).toEqual({
    port: 3000,
    host: "127.0.0.1",
    basePath: "",
    dataDir: resolve("data"),
    secret: SECRET,
    trustProxy: false,
    logLevel: "info",
  });
});

test.each([
  [{ PORT: " 0 " }, { port: 0 }],
  [{ HOST: "[::1]" }, { host: "::1" }],
  [{ HOST: "LocalHost" }, { host: "localhost" }],
  [{ BASE_PATH: "portal" }, { basePath: "/portal" }],
  [{ BASE_PATH: "/fund/portal/" }, { basePath: "/fund/portal" }],
  [{ BASE_PATH: "/" }, { basePath: "" }],
  [{ ORIGIN: "https://Fund.example:443/" }, { origin: "https://fund.example" }],
  [{ TRUST_PROXY: "TRUE" }, { trustProxy: true }],
  [{ TRUST_PROXY: "0" }, { trustProxy: false }],
  [
    { TRUSTED_ORIGINS: "https://a.example, https://*.b.example" },
    { trustedOrigins: ["https://a.example", "https://*.b.example"] },
  ],
  [{ LOG_SLOW_MS: "0" }, { slowMs: 0 }],
  [{ LOG_LEVEL: "Warn" }, { logLevel: "warn" }],
  [{ DATABASE_URL: "postgresql:///fund" }, { databaseUrl: "postgresql:///fund" }],
])("%j is read as %j", (env, settings) => expect(read(env)).toMatchObject(settings));

test.each([
  ["PORT", "65536"],
  ["PORT", "1e3"],
  ["HOST", "localhost:3000"],
  ["HOST", "127.0.0.256"],
  ["BASE_PATH", "/a/../b"],
  ["BASE_PATH", "/:id"],
  ["ORIGIN", "fund.example"],
  ["ORIGIN", "https://fund.example/portal"],
  ["ORIGIN", "https://me:hunter2@fund.example"],
  ["TRUST_PROXY", "maybe"],
  ["TRUSTED_ORIGINS", "https://a.example, b.example"],
  ["LOG_SLOW_MS", "1s"],
  ["LOG_LEVEL", "loud"],
  ["SECRET", "hunter2"],
  ["DATABASE_URL", "mysql://me:hunter2@localhost/fund"],
  ["DATABASE_URL", "postgres://me:hunter2/@localhost"],
  ["REDIS_URL", "localhost:6379"],
  ["HOST", "postgres://me:hunter2@localhost"],
])("%s=%s is refused by name, without showing a password", (name, value) => {
  expect(() => read({ [name]: value })).toThrow(new RegExp(`^${name} must(?!.*hunter2)`));
});

test("processes that start together keep one private secret", async () => {
  const DATA_DIR = join(temporaryFolder(), "new");
  const secrets = await inProcesses(
    3,
    `import { readSettings } from "./portal/settings.ts";
    console.log(readSettings(${JSON.stringify({ DATA_DIR })}).secret);`,
  );
  expect(new Set(secrets)).toEqual(new Set([readSettings({ DATA_DIR }).secret]));
  expect(readdirSync(DATA_DIR)).toEqual(["secret"]);
  expect(statSync(join(DATA_DIR, "secret")).mode & 0o777).toBe(0o600);
});

test("a DATA_DIR that is a file, or an emptied secret, is named", () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "secret"), "");
  expect(() => readSettings({ DATA_DIR: join(folder, "secret") })).toThrow(/^DATA_DIR/);
  expect(() => readSettings({ DATA_DIR: folder })).toThrow(/SECRET kept in/);
});
