import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { finished } from "node:stream/promises";

/** Milliseconds until the first byte of one answer's body, and until its end. */
export async function timeRequest(url: string, cookie: string): Promise<{ first: number; last: number }> {
  const start = performance.now();
  const [response] = (await once(get(url, { headers: { cookie } }), "response")) as [IncomingMessage];
  if (response.statusCode !== 200) throw new Error(`${url} answers ${response.statusCode}.`);
  let first = NaN;
  await finished(response.once("data", () => (first = performance.now() - start)));
  return { first, last: performance.now() - start };
}
