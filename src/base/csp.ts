import type { ServerResponse } from "node:http";

/** Base64 of either alphabet, and too long to guess. Nothing in it can end a policy's source or an attribute. */
export const NONCE = /^[\w+/-]{22,128}={0,2}$/;

/** The nonce by which the Content-Security-Policy that is set on a response allows scripts, if it has one. */
export function nonceInPolicy(res: ServerResponse): string | undefined {
  if (!res.hasHeader("Content-Security-Policy")) return undefined;
  const nonces = scriptSourcesOf(res)
    .flat()
    .map((source) => /^'nonce-(.+)'$/.exec(source)?.[1]);
  return nonces.find((nonce) => nonce !== undefined && NONCE.test(nonce));
}

/** Whether the response's policies let an inline script with this nonce run. */
export function allowsInlineScript(res: ServerResponse, nonce: string): boolean {
  return scriptSourcesOf(res).every((sources) => {
    if (sources.includes(`'nonce-${nonce}'`)) return true;
    // Each of these makes a browser ignore 'unsafe-inline'.
    const isStrict = sources.some((source) => /^'(nonce-|sha\d+-|strict-dynamic')/i.test(source));
    return !isStrict && sources.some((source) => source.toLowerCase() === "'unsafe-inline'");
  });
}

/** For each policy that restricts scripts, the sources that it allows. */
function scriptSourcesOf(res: ServerResponse): string[][] {
  const policies = `${res.getHeader("Content-Security-Policy") ?? ""}`.split(",");
  return policies.flatMap((policy) => {
    const directives = policy.split(";").map((directive) => directive.trim().split(/\s+/));
    const named = (name: string): string[] | undefined =>
      directives.find(([key]) => key!.toLowerCase() === name);
    const deciding = named("script-src-elem") ?? named("script-src") ?? named("default-src");
    return deciding ? [deciding.slice(1)] : [];
  });
}
