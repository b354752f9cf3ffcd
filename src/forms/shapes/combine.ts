import { isDeepStrictEqual } from "node:util";
import { type Group, once, SCALARS, type Shape, UNKNOWN } from "./shape.ts";

export function unionOf(all: readonly Shape[]): Shape {
  const isOptional = all.some((shape) => shape.isOptional);
  const presence = {
    isOptional,
    needsKey: isOptional && all.every((shape) => !shape.isOptional || shape.needsKey),
    isNullable: all.some((shape) => shape.isNullable),
    isForgiving: all.some((shape) => shape.isForgiving),
  };
  const options = all
    .flatMap((shape) => (shape.kind === "union" ? shape.options : shape))
    .filter((shape) => shape.kind !== "choice" || shape.values.length > 0);
  if (options.every((shape) => shape.kind === "choice"))
    return { kind: "choice", values: options.flatMap((shape) => shape.values), ...presence };
  return { ...(options.length === 1 ? options[0]! : { kind: "union", options }), ...presence };
}

/** A field that several options of a union have. It keeps the kind and the default that they agree on. */
export function sharedField(all: readonly Shape[]): Shape {
  const initial = (): unknown => {
    const [first, ...others] = all.map((shape) => shape.initial?.());
    return others.every((other) => isDeepStrictEqual(other, first)) ? first : undefined;
  };
  return { ...unionOf(all), ...sharedKind(all), initial };
}

function sharedKind(all: readonly Shape[]): Shape | undefined {
  if (all.every((shape) => shape.kind === "list"))
    return { kind: "list", item: once(() => sharedField(all.map(({ item }) => item()))) };
  const kind = SCALARS.find((each) => all.every((shape) => shape.kind === each));
  return kind && { kind };
}

export function intersectionOf(parts: readonly Shape[]): Shape {
  return parts.length === 0 ? UNKNOWN : parts.reduce(both);
}

function both(a: Shape, b: Shape): Shape {
  if (a.kind === "unknown" && b.kind !== "unknown") return both(b, a);
  if (b.kind === "unknown" && a.kind !== "union") {
    // The part that says nothing may want any key.
    return a.kind === "group" ? { ...a, rest: a.rest ?? (() => UNKNOWN) } : a;
  }
  const allows = (what: "isOptional" | "isNullable"): boolean =>
    Boolean(a[what] && (b[what] || b.kind === "unknown"));
  return { ...kindOfBoth(a, b), isOptional: allows("isOptional"), isNullable: allows("isNullable") };
}

function kindOfBoth(a: Shape, b: Shape): Shape {
  if (a.kind === "union") return unionOf(a.options.map((option) => both(option, b)));
  if (b.kind === "union") return kindOfBoth(b, a);
  if (a.kind === "list" && b.kind === "list") return { ...a, item: once(() => both(a.item(), b.item())) };
  if (a.kind !== "group" || b.kind !== "group") return a;
  const keys = [...a.fields.keys(), ...b.fields.keys()];
  const fields = new Map(keys.map((key) => [key, ofBoth(a.fields.get(key), b.fields.get(key))!]));
  return { kind: "group", fields, rest: ofBoth(a.rest, b.rest) };
}

function ofBoth(a: Group["rest"], b: Group["rest"]): Group["rest"] {
  return a && b ? once(() => both(a(), b())) : (a ?? b);
}
