import { spawn } from "node:child_process";
import { globSync } from "node:fs";
import { expect } from "@playwright/test";
import { freePort } from "../../../test/services.ts";
import { byScript, within } from "./shared.ts";

const KEYS = { Enter: "\uE007" };

/** Drives WebKitGTK's MiniBrowser over plain WebDriver, on a display of its own. */
export async function webkitDriver() {
  const port = await freePort();
  const driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`, "--host=127.0.0.1"], {
    env: { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: "1", no_proxy: "127.0.0.1,localhost" },
    detached: true,
    stdio: "ignore",
  });
  const stop = () => driver.exitCode === null && process.kill(-driver.pid, "SIGTERM");
  process.once("exit", stop);

  // The driver serves one connection, so a call must not start before the last has ended.
  let last = Promise.resolve();
  const call = (method, path, body, limit) =>
    (last = last.catch(() => {}).then(() => within(send(port, method, path, body), limit)));
  await expect.poll(() => call("GET", "/status").then(Boolean, () => false), { timeout: 30_000 }).toBe(true);

  const [binary] = globSync("/usr/lib/*/webkit2gtk-4.1/MiniBrowser");
  const alwaysMatch = {
    pageLoadStrategy: "none",
    "webkitgtk:browserOptions": { binary, args: ["--automation"] },
  };
  const { sessionId } = await call("POST", "/session", { capabilities: { alwaysMatch } }, 60_000);
  const post = (path, body = {}) => call("POST", `/session/${sessionId}${path}`, body);
  const find = async (value) => Object.values(await post("/element", { using: "css selector", value }))[0];

  return {
    ...byScript((script) => post("/execute/sync", { script: `return ${script}`, args: [] })),
    click: async (selector) => post(`/element/${await find(selector)}/click`),
    press: async (selector, key) => post(`/element/${await find(selector)}/value`, { text: KEYS[key] }),
    async close() {
      await call("DELETE", `/session/${sessionId}`).catch(() => {});
      process.off("exit", stop);
      stop();
    },
  };
}

async function send(port, method, path, body) {
  const response = await fetch(`http://127.0.0.1:${port}${path}`, {
    method,
    body: body && JSON.stringify(body),
  });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`WebKit: ${value.error}. ${value.message}`);
  return value;
}
