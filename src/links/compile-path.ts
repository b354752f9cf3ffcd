import { parse, type Token } from "path-to-regexp";
import { quote } from "../base/error-wording.ts";
import { LinkError } from "../base/errors.ts";
import { describe, type Route } from "../routes/route.ts";
import { cannotLink, dotSegment, encodeParam, encodeWildcard, missingParam } from "./values.ts";

export type Values = Readonly<Record<string, unknown>>;

/** Gives the path of one route. `defaults` stand in for the parameters that are absent. */
export type PathBuilder = (params: Values, defaults: Values | undefined) => string;

/** Compiles a route's pattern to a function that gives a path which reaches that route, or throws. */
export function compilePath(route: Route, rivals: readonly Route[]): PathBuilder {
  if (route.pattern === undefined) {
    throw new LinkError(
      "unlinkable-route",
      `${cannotLink(route)}: its path is a regular expression. Use a pattern.`,
    );
  }
  const { tokens } = parse(route.pattern);
  const build = tokens.every(isTextOrWholeSegment)
    ? joinSegments(route, tokens)
    : fillAndReadBack(route, tokens);
  if (rivals.length === 0) return build;
  return (params, defaults) => {
    const path = build(params, defaults);
    for (const rival of rivals) {
      if (!rival.matches(path)) continue;
      throw new LinkError(
        "shadowed-route",
        `${cannotLink(route)}: ${quote(path)} would be taken by ${describe(rival)}. Reorder them, or change a path.`,
      );
    }
    return path;
  };
}

function isTextOrWholeSegment(token: Token, i: number, tokens: readonly Token[]): boolean {
  if (token.type !== "param") return token.type === "text";
  const before = tokens[i - 1];
  const behind = tokens[i + 1];
  const starts = before?.type === "text" && before.value.endsWith("/");
  return starts && (!behind || (behind.type === "text" && behind.value.startsWith("/")));
}

/** An encoded value that is a whole segment always reads back as given, so these paths need no check. */
function joinSegments(route: Route, tokens: readonly Token[]): PathBuilder {
  const names: string[] = [];
  const texts = [""];
  for (const token of tokens) {
    if (token.type === "text") texts[names.length] = token.value;
    else if (token.type === "param") texts[names.push(token.name)] = "";
  }
  checkSurvivesBrowser(route, texts.join("x"));
  if (names.length === 1) {
    const [name, before, behind] = [...names, ...texts] as [string, string, string];
    return (params, defaults) => {
      const path = before + encodeParam(route, name, params[name] ?? defaults?.[name]);
      return behind === "" ? path : path + behind;
    };
  }
  return (params, defaults) => {
    let path = texts[0]!;
    for (let i = 0; i < names.length; i++) {
      const name = names[i]!;
      path += encodeParam(route, name, params[name] ?? defaults?.[name]) + texts[i + 1];
    }
    return path;
  };
}

function fillAndReadBack(route: Route, tokens: readonly Token[]): PathBuilder {
  const names = route.paramNames;
  return (params, defaults) => {
    const valueOf = (name: string): unknown => params[name] ?? defaults?.[name];
    const missing = firstAbsent(tokens, valueOf);
    if (missing !== undefined) throw missingParam(route, missing);

    const written = new Map<string, string>();
    const fill = (token: Token): string => {
      if (token.type === "text") return token.value;
      if (token.type === "group") {
        return firstAbsent(token.tokens, valueOf) === undefined ? token.tokens.map(fill).join("") : "";
      }
      const encode = token.type === "param" ? encodeParam : encodeWildcard;
      const text = encode(route, token.name, valueOf(token.name));
      written.set(token.name, decodeURIComponent(text));
      return text;
    };
    const path = tokens.map(fill).join("") || "/";

    const dropped = names.find((name) => params[name] != null && !written.has(name));
    if (dropped !== undefined) {
      const needed = names.filter((name) => valueOf(name) == null).map(quote);
      throw new LinkError(
        "dropped-value",
        `${cannotLink(route)}: "${dropped}" would be dropped, because its optional part needs ${needed.join(" or ")} too.`,
      );
    }
    checkSurvivesBrowser(route, path);
    const read = route.matches(path) ? route.params(path) : undefined;
    if (!read || names.some((name) => read[name] !== written.get(name))) {
      throw new LinkError(
        "misread-value",
        `${cannotLink(route)} with ${quote(Object.fromEntries(written))}: ` +
          `the router would ${read ? `read ${quote(read)} from` : "not match"} ${quote(path)}.`,
      );
    }
    return path;
  };
}

function firstAbsent(tokens: readonly Token[], valueOf: (name: string) => unknown): string | undefined {
  for (const token of tokens) if ("name" in token && valueOf(token.name) == null) return token.name;
}

/** The router matches the path as it arrives, so the browser must send it as it stands. */
function checkSurvivesBrowser(route: Route, path: string): void {
  if (/\/(\.|%2e){1,2}(\/|$)/i.test(path)) throw dotSegment(route, path);
  if (/^\/(?!\/)[\w\-.~!$&'()*+,;=:@%/[\]]*$/.test(path)) return;
  throw new LinkError(
    "unlinkable-route",
    `${cannotLink(route)}: a browser would not send ${quote(path)} as it stands. ` +
      `Start the pattern with one slash, and percent-encode spaces and letters outside ASCII in it.`,
  );
}
