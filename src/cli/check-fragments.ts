import { isTypo, quote, suggest } from "../base/error-wording.ts";
import type { Finding } from "./place.ts";
import { companionsOf, declaredFragments } from "./reading/fragments.ts";
import type { Scripts } from "./reading/scripts.ts";
import { attributeOf, fits, hasSpread, isComputed, placeOf, type Tag, textsAt } from "./reading/templates.ts";
import { stringsOf } from "./reading/values.ts";
import { search, type Source } from "./sources.ts";

export interface FragmentSources {
  readonly scripts: Scripts;
  readonly tags: readonly Tag[];
  readonly sources: readonly Source[];
  /** Whether a package or another engine's templates may bring fragments and ids that are not read here. */
  readonly isPartial: boolean;
}

/** The attributes that name a fragment, by tag. `fragment` may also name any element. */
const REFERENCES: Readonly<Record<string, readonly string[]>> = {
  "way-fragment": ["name"],
  "way-empty": ["for"],
  "way-link": ["fragment", "dialog"],
  "way-form": ["fragment", "dialog"],
  "way-button": ["fragment", "dialog"],
};

/** Tags, and lists in the option `with`, that name a fragment which no module declares. */
export function checkFragments({ scripts, tags, sources, isPartial }: FragmentSources): Finding[] {
  const declared = declaredFragments(scripts);
  const unread = isPartial ? ["…"] : [];
  const names = [...declared.flatMap((each) => each.names), ...unread];
  const targets = [...names, ...declared.flatMap(({ ids }) => ids)];
  const ids = [...targets, ...tags.flatMap(idsOf)];
  const inTemplates = tags.flatMap((tag) =>
    (Object.hasOwn(REFERENCES, tag.name) ? REFERENCES[tag.name]! : []).flatMap((attribute) => {
      const known = attribute === "fragment" ? ids : attribute === "dialog" ? targets : names;
      const place = placeOf(tag, attributeOf(tag, attribute));
      return textsAt(tag, attribute).map((name) => ({ name, known, place, isIgnored: tag.isIgnored }));
    }),
  );
  const withRows = [...names, ...declared.flatMap(({ rows }) => rows)];
  const inWith = companionsOf(scripts).flatMap((node) => {
    const reference = { known: withRows, place: scripts.placeOf(node), isIgnored: scripts.isIgnored(node) };
    return stringsOf(scripts, node).map((name) => ({ name, ...reference }));
  });
  const references = [...inTemplates, ...inWith];

  return references.flatMap(({ name, known, place, isIgnored }): Finding[] => {
    if (isIgnored || name === "" || name.startsWith("_") || isComputed(name)) return [];
    if (known.some((each) => each !== "…" && fits(name, each))) return [];
    // A name that is wholly computed has its text from somewhere, which may be another literal.
    const isOpen = known.includes("…");
    const uses = references.filter((each) => each.name === name).length;
    const standsElsewhere = timesQuoted(name, sources) > uses;
    if (isOpen && standsElsewhere) return [];
    const choices = new Set(known.filter((each) => !isComputed(each)));
    const what = known === ids ? "fragment or element" : "fragment";
    const message = `No ${what} is named ${quote(name)}. ${suggest(name, choices)}`;
    // It may be made in a way that is not read here, such as markup in a string.
    const isWarning = (isOpen || standsElsewhere) && !isTypo(name, choices);
    return [{ code: "unknown-fragment", message, isWarning, ...place }];
  });
}

/** For an app without Vite, whose modules nothing here can parse: only near misses in a list that is spelt out. */
export function checkCompanionsInText(sources: readonly Source[]): Finding[] {
  const names = search(sources, /\b(?:fragment|rowFragments)\(\s*["'`]([\w-]+)["'`]/g).map(
    ({ value }) => value,
  );
  const companions = search(sources, /(?<=\bwith:\s*\[(?:\s*["'][\w-]+["'],)*\s*)["']([\w-]+)["']/g);
  return companions.flatMap(({ value: name, place }): Finding[] => {
    const uses = companions.filter(({ value }) => value === name).length;
    if (!isTypo(name, names) || timesQuoted(name, sources) > uses) return [];
    const message = `No fragment is named ${quote(name)}. ${suggest(name, names)}`;
    return [{ code: "unknown-fragment", message, ...place }];
  });
}

function idsOf(tag: Tag): string[] {
  const value = attributeOf(tag, "id")?.value;
  // The ids of rows are known from their declaration.
  const isRow =
    value?.type === "MemberExpression" && "name" in value.property && value.property.name === "rowId";
  return [...(isRow ? [] : textsAt(tag, "id")), ...(hasSpread(tag) ? ["…"] : [])];
}

function timesQuoted(text: string, sources: readonly Source[]): number {
  return sources
    .flatMap((source) => [...`"'\``].map((mark) => source.text.split(mark + text + mark).length - 1))
    .reduce((sum, count) => sum + count, 0);
}
