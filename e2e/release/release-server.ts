import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const FILE = join(import.meta.dirname, "recorded.json");
/** These describe one connection, and not the answer. */
const NOT_KEPT = [
  "connection",
  "content-encoding",
  "content-length",
  "date",
  "keep-alive",
  "transfer-encoding",
];

const recorded = JSON.parse(readFileSync(FILE, "utf8"));

/**
 * What release 0.2.0 answered to a request, as `{ status, headers, body }`. With RECORD_FROM, the address of the app
 * as that release built it, an answer that is missing is fetched from there and kept.
 */
export async function answerOfRelease(request, library) {
  const key = `${request.method} ${request.url} ${kindOf(request, library)}`.trim();
  if (!recorded[key] && process.env.RECORD_FROM) {
    recorded[key] = await record(request, process.env.RECORD_FROM);
    writeFileSync(FILE, `${JSON.stringify(recorded, null, 2)}\n`);
  }
  if (!recorded[key]) throw new Error(`The release's answer to "${key}" was not recorded.`);
  return recorded[key];
}

export function isStream({ headers }) {
  return headers["content-type"]?.startsWith("text/event-stream");
}

/** What the browser itself asks for is the same under each library. */
function kindOf({ headers }, library) {
  return headers["sec-fetch-dest"] === "empty" ? `under ${library}` : "";
}

async function record({ method, url, headers: sent }, origin) {
  const response = await fetch(origin + url, { method, headers: sent, redirect: "manual" });
  const headers = Object.fromEntries([...response.headers].filter(([name]) => !NOT_KEPT.includes(name)));
  const answer = { status: response.status, headers, body: "" };
  for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    answer.body += text;
    // A stream is kept up to its first heartbeat, which gives the tab a position.
    if (isStream(answer) && /^id: .*\n\n/ms.test(answer.body)) break;
  }
  return answer;
}
