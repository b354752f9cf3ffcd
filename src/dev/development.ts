import type { Middleware } from "koa";
import { awaitEdit } from "./await-edit.ts";
import { showErrors } from "./error-page.ts";
import { showInspector } from "./inspector.ts";
import { adviseOnPolicy } from "./policy-advice.ts";
import { recordRequest } from "./recent-requests.ts";

/**
 * Adds the development pages around the app's `use` middleware. They show source and guards to whoever asks,
 * so they need NODE_ENV=development, which the dev server sets. An unset NODE_ENV does not count.
 */
export function withDevelopmentPages(use: readonly Middleware[]): readonly Middleware[] {
  // A build replaces this with a constant, and then drops the rest.
  if (import.meta.env?.PROD) return use;
  if (process.env.NODE_ENV !== "development" || process.env.VITEST) return use;
  return [awaitEdit, recordRequest, adviseOnPolicy(), showErrors, ...use, showInspector];
}
