import { isUnder } from "../request/prefix.ts";

interface Cookie {
  readonly name: string;
  readonly value: string;
  readonly path: string;
  readonly expires: number;
}

/** The cookies of one origin. `Secure` is ignored, as browsers do on the loopback address. */
export class CookieJar {
  readonly #cookies = new Map<string, Cookie>();

  store(url: URL, headers: Headers): void {
    for (const line of headers.getSetCookie()) {
      const [[name, value] = ["", ""], ...rest] = line.split(";").map(toPair);
      const attributes = new Map(rest.map(([key, text]) => [key.toLowerCase(), text]));
      const given = attributes.get("path");
      const path = given?.startsWith("/") ? given : url.pathname.replace(/\/[^/]*$/, "") || "/";
      const expires = attributes.has("max-age")
        ? Date.now() + Number(attributes.get("max-age")) * 1000
        : Date.parse(attributes.get("expires") ?? "");
      this.#cookies.set(`${name};${path}`, { name, value, path, expires });
    }
  }

  /** What a request for this path carries, longest cookie path first. Without a path, all of them. */
  entries(path?: string): [name: string, value: string][] {
    const fits = (own: string): boolean =>
      path === undefined || (own.endsWith("/") ? path.startsWith(own) : isUnder(path, own));
    return [...this.#cookies.values()]
      .filter((cookie) => fits(cookie.path) && !(cookie.expires <= Date.now()))
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ name, value }) => [name, value]);
  }
}

function toPair(text: string): [string, string] {
  const [name, ...value] = text.split("=");
  return [name!.trim(), value.join("=").trim()];
}
