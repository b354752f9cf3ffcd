import { isTypo, quote, suggest } from "../base/error-wording.ts";
import type { Finding } from "./place.ts";
import { declaredFragments } from "./reading/fragments.ts";
import type { Scripts } from "./reading/scripts.ts";
import { attributeOf, hasSpread, isComputed, placeOf, type Tag, textsAt } from "./reading/templates.ts";
import type { Source } from "./sources.ts";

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

/** Tags that name a fragment which no module declares. */
export function checkFragments({ scripts, tags, sources, isPartial }: FragmentSources): Finding[] {
  const declared = declaredFragments(scripts);
  const unread = isPartial ? ["…"] : [];
  const names = [...declared.flatMap((each) => each.names), ...unread];
  const targets = [...names, ...declared.flatMap(({ ids }) => ids)];
  const ids = [...targets, ...tags.flatMap(idsOf)];
  const references = tags.flatMap((tag) =>
    (Object.hasOwn(REFERENCES, tag.name) ? REFERENCES[tag.name]! : []).flatMap((attribute) =>
      textsAt(tag, attribute).map((name) => ({ tag, attribute, name })),
    ),
  );

  return references.flatMap(({ tag, attribute, name }): Finding[] => {
    const known = attribute === "fragment" ? ids : attribute === "dialog" ? targets : names;
    if (tag.isIgnored || name === "" || name.startsWith("_") || isComputed(name)) return [];
    if (known.some((each) => each !== "…" && fits(name, each))) return [];
    // A name that is wholly computed has its text from somewhere, which may be another literal.
    const isOpen = known.includes("…");
    const uses = references.filter((each) => each.name === name).length;
    const standsElsewhere = timesQuoted(name, sources) > uses;
    if (isOpen && standsElsewhere) return [];
    const choices = new Set(known.filter((each) => !isComputed(each)));
    const what = attribute === "fragment" ? "fragment or element" : "fragment";
    const message = `No ${what} is named ${quote(name)}. ${suggest(name, choices)}`;
    // It may be made in a way that is not read here, such as markup in a string.
    const isWarning = (isOpen || standsElsewhere) && !isTypo(name, choices);
    return [{ code: "unknown-fragment", message, isWarning, ...placeOf(tag, attributeOf(tag, attribute)) }];
  });
}

function idsOf(tag: Tag): string[] {
  const value = attributeOf(tag, "id")?.value;
  // The ids of rows are known from their declaration.
  const isRow =
    value?.type === "MemberExpression" && "name" in value.property && value.property.name === "rowId";
  return [...(isRow ? [] : textsAt(tag, "id")), ...(hasSpread(tag) ? ["…"] : [])];
}

function fits(name: string, pattern: string): boolean {
  const parts = pattern.split("…").map((part) => part.replace(/\W/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`, "s").test(name);
}

function timesQuoted(text: string, sources: readonly Source[]): number {
  return sources
    .flatMap((source) => [...`"'\``].map((mark) => source.text.split(mark + text + mark).length - 1))
    .reduce((sum, count) => sum + count, 0);
}
