import type { Send } from "./connections.ts";

const PAGE = "http://127.0.0.1/accounts/7";
const CONNECTING_AT_ONCE = 100;
const LONGEST_WAIT = 60_000;

/** The clients of one account's stream. Each has a session of its own; half use Turbo, and a third read German. */
export class Viewers {
  readonly #send: Send;
  readonly #path: string;
  #count = 0;
  /** For each version of the account, how many viewers have had it. */
  readonly #arrivals = new Map<number, number>();
  #onArrival = (): void => {};

  constructor(send: Send, path: string) {
    this.#send = send;
    this.#path = path;
  }

  async connect(count: number): Promise<void> {
    while (this.#count < count) {
      const length = Math.min(CONNECTING_AT_ONCE, count - this.#count);
      await Promise.all(Array.from({ length }, () => this.#open(this.#count++)));
    }
  }

  /** Resolves when every viewer has had this version, rendered for that viewer. */
  allHave(version: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const arrived = (): number => this.#arrivals.get(version) ?? 0;
      this.#onArrival = () => arrived() === this.#count && resolve();
      this.#onArrival();
      setTimeout(
        () => reject(new Error(`Only ${arrived()} viewers got change ${version}.`)),
        LONGEST_WAIT,
      ).unref();
    });
  }

  async #open(n: number): Promise<void> {
    const dialect: Record<string, string> =
      n % 2 === 0
        ? { Accept: "text/event-stream", "HX-Request": "true", "HX-Current-URL": PAGE }
        : { Accept: "text/event-stream, text/vnd.turbo-stream.html", Referer: PAGE };
    const headers = { ...dialect, Cookie: `session=${n}`, "Accept-Language": n % 3 === 0 ? "de" : "en-GB" };
    const body = await this.#send("GET", this.#path, headers);
    let rest = "";
    // The server is stopped with its streams open. A stream that breaks earlier shows in `allHave`.
    body.on("error", () => {});
    body.setEncoding("utf8").on("data", (text: string) => {
      const events = (rest + text).split("\n\n");
      rest = events.pop()!;
      for (const event of events) if (event.includes(`Viewer ${n}`)) this.#note(event);
    });
  }

  #note(event: string): void {
    const version = Number(/data-version="?(\d+)/.exec(event)![1]);
    this.#arrivals.set(version, (this.#arrivals.get(version) ?? 0) + 1);
    this.#onArrival();
  }
}
