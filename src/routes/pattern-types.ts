/** One parameter of a pattern, as the type checker reads it. */
export interface Parameter {
  name: string;
  sign: ":" | "*";
  optional: boolean;
}

/** The parameters of a path-to-regexp pattern, as a union. `Groups` has an item for each open brace. */
export type ParametersOf<
  Pattern extends string,
  Groups extends 0[] = [],
  Found = never,
> = Pattern extends `${infer Char}${infer Rest}`
  ? Char extends ":" | "*"
    ? ReadName<Rest> extends [infer Name, infer Tail extends string]
      ? ParametersOf<
          Tail,
          Groups,
          Found | { name: Name; sign: Char; optional: Groups extends [] ? false : true }
        >
      : never
    : Char extends "{"
      ? ParametersOf<Rest, [0, ...Groups], Found>
      : Char extends "}"
        ? ParametersOf<Rest, Groups extends [0, ...infer Outer extends 0[]] ? Outer : [], Found>
        : ParametersOf<Char extends "\\" ? DropFirst<Rest> : Rest, Groups, Found>
  : Found;

/** What a handler finds in `ctx.params`. A wildcard is one string, slashes included. */
export type RouteParams<Pattern extends string> = string extends Pattern
  ? Record<string, string | undefined>
  : Flat<
      { [P in Extract<ParametersOf<Pattern>, Parameter & { optional: false }> as P["name"]]: string } & {
        [P in Extract<ParametersOf<Pattern>, Parameter & { optional: true }> as P["name"]]?: string;
      }
    >;

/** Makes an error message show the keys of an intersection, not the names of its parts. */
export type Flat<T> = { [Key in keyof T]: T[Key] } & {};

type ReadName<Text extends string> = Text extends `"${infer Name}"${infer Rest}`
  ? [Name, Rest]
  : ReadBare<Text, "">;

type ReadBare<Text extends string, Name extends string> = Text extends `${infer Char}${infer Rest}`
  ? Char extends NameEnd
    ? [Name, Text]
    : ReadBare<Rest, `${Name}${Char}`>
  : [Name, ""];

type NameEnd = Chars<"/.-{}:*\\,;~@=&%'|^ ">;

type Chars<Text extends string> = Text extends `${infer Char}${infer Rest}` ? Char | Chars<Rest> : never;

type DropFirst<Text extends string> = Text extends `${string}${infer Rest}` ? Rest : "";
