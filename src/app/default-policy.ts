import { viteBridge } from "../dev/vite-bridge.ts";

/** The Content-Security-Policy of an app that has no option `csp`. */
export function defaultPolicy(nonce: string): string {
  const policy = `script-src 'self' 'nonce-${nonce}'; object-src 'none'; base-uri 'self'`;
  // Vite's client waits in a worker for a restarted server, and only then reloads the page.
  return !import.meta.env?.PROD && viteBridge().isServing ? `${policy}; worker-src 'self' blob:` : policy;
}
