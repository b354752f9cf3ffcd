import assert from "node:assert";
import { EVENT_STREAM } from "../clients/client.ts";
import type { RequestOptions } from "./connection.ts";
import { readFragments, type SentFragment } from "./fragments.ts";

export interface ServerEvent {
  /** "message" unless the event is named. */
  name: string;
  id: string | undefined;
  data: string;
  fragments: SentFragment[];
}

/** An open stream of server-sent events. Close it, or it keeps the test's process alive. */
export class EventStream {
  readonly status: number;
  readonly headers: Headers;
  readonly #reader: ReadableStreamDefaultReader<string> | undefined;
  readonly #origin: string;
  readonly #timeout: number;
  readonly #arrived: ServerEvent[] = [];
  #unfinished = "";

  constructor(response: Response, origin: string, timeout: number) {
    this.status = response.status;
    this.headers = response.headers;
    this.#reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    this.#origin = origin;
    this.#timeout = timeout;
  }

  /** The next event that has data. Fails if the stream ends first, or stays silent past the agent's timeout. */
  async next(): Promise<ServerEvent> {
    let ending = "The stream ended without another event";
    const timer = setTimeout(() => {
      ending = `No event came within ${this.#timeout} ms`;
      void this.close();
    }, this.#timeout);
    try {
      while (this.#arrived.length === 0) {
        const piece = (await this.#reader?.read())?.value ?? assert.fail(`${ending}: ${this.#origin}.`);
        const { events, rest } = readEvents(this.#unfinished + piece);
        this.#arrived.push(...events);
        this.#unfinished = rest;
      }
      return this.#arrived.shift()!;
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    // A stream that the server has cut off is closed already.
    await this.#reader?.cancel().catch(() => {});
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

/** htmx 4 listens with `fetch`. The other clients use `EventSource`, which sends no header of theirs. */
export function listeningAs(options: RequestOptions): RequestOptions {
  if (options.as === "htmx4") return { ...options, streams: true };
  return { ...options, as: "plain", headers: { Accept: EVENT_STREAM, ...options.headers } };
}

/** The finished events in a stream's text, and what follows them. */
export function readEvents(text: string): { events: ServerEvent[]; rest: string } {
  // A closing "\r" may be half of a line break.
  const blocks = text.replace(/\r\n|\r(?!$)/g, "\n").split("\n\n");
  const rest = blocks.pop()!;
  return { events: blocks.flatMap(readEvent), rest };
}

function readEvent(block: string): ServerEvent[] {
  const fields = block.split("\n").map((line) => /^([^:]*):? ?(.*)$/s.exec(line)!);
  const values = (name: string): string[] =>
    fields.filter((field) => field[1] === name).map((field) => field[2]!);
  if (values("data").length === 0) return [];
  const data = values("data").join("\n");
  return [
    {
      name: values("event").at(-1) || "message",
      id: values("id").at(-1),
      data,
      fragments: readFragments(data),
    },
  ];
}
