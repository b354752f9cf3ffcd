import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DEMO_PASSWORD } from "../../portal/demo/accounts.ts";

/** So that the shell cannot point a measure at a real service. */
export const UNSET = { DATABASE_URL: "", REDIS_URL: "", BASE_PATH: "", HOST: "", LOG_LEVEL: "" };

/** A folder that is removed when the measure ends. */
export function temporaryFolder(running: AsyncDisposableStack): string {
  const folder = mkdtempSync(join(tmpdir(), "waymark-bench-"));
  running.defer(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Signs a demo account in, and gives its `Cookie` header. */
export async function signIn(url: string, account: "member" | "staff"): Promise<string> {
  const body = new URLSearchParams({ email: `${account}@example.org`, password: DEMO_PASSWORD });
  const { headers } = await fetch(`${url}/sign-in`, { method: "POST", body, redirect: "manual" });
  return headers
    .getSetCookie()
    .map((cookie) => cookie.split(";")[0])
    .join("; ");
}
