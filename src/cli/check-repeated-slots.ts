import { quote } from "../base/error-wording.ts";
import { ONE_SLOT_EACH } from "../render/slot-ids.ts";
import { type Finding, placeText } from "./place.ts";
import { attributeOf, isComputed, placeOf, type Tag, textsAt } from "./reading/templates.ts";

/** A slot, and the tag that brings it into the template at hand: itself, or one of the app's own tags. */
interface Slot {
  readonly name: string;
  readonly by: Tag;
}

/** Marko's tags that may not render their body, and the elements whose content is not in the page. */
const MAY_HIDE = /^(if|else|else-if|for|try|define|show|template|noscript)$/;
const OUT_OF_PAGE = /^(define|template|noscript)$/;
const LOOP = /^(for|way-each)$/;

/** Slots that cannot render without another of the same name. What depends on two conditions is left to run time. */
export function checkRepeatedSlots(tags: readonly Tag[]): Finding[] {
  const children = Map.groupBy(tags, ({ parent, file }) => parent ?? file);

  /** The tags that render whenever a tag's body or a template does. */
  const surelyIn = (holder: Tag | string, above: readonly string[]): Tag[] =>
    (children.get(holder) ?? []).flatMap((tag) => [
      tag,
      ...(showsBody(tag, above) ? surelyIn(tag, above) : []),
    ]);

  const inTemplate = new Map<string, Tag[]>();
  /** The same for the template of a custom tag, and in turn for those that it uses. */
  const broughtBy = ({ template }: Tag, above: readonly string[]): Tag[] => {
    if (!template || above.includes(template)) return [];
    if (!inTemplate.has(template)) {
      const inner = [...above, template];
      const found = surelyIn(template, inner).flatMap((tag) => [tag, ...broughtBy(tag, inner)]);
      inTemplate.set(template, [...new Set(found)]);
    }
    return inTemplate.get(template)!;
  };

  const showsBody = (tag: Tag, above: readonly string[]): boolean =>
    tag.template
      ? broughtBy(tag, above).some((each) => each.file === tag.template && isBody(each))
      : /^[a-z][a-z\d]*$/.test(tag.name) && !MAY_HIDE.test(tag.name);

  const slotsOf = (by: Tag): Slot[] => {
    const names = by.isIgnored ? [] : [by, ...broughtBy(by, [])].flatMap(slotName);
    return [...new Set(names)].map((name) => ({ name, by }));
  };

  /** `outer` are the slots that are there whenever the holder renders. */
  const check = (holder: Tag | string, outer: readonly Slot[]): Finding[] => {
    const sure = surelyIn(holder, []);
    const own = sure.flatMap(slotsOf);
    const all = [...outer, ...own];
    const found = own.flatMap((slot): Finding[] => {
      const first = all.find(({ name }) => name === slot.name)!;
      if (first !== slot) return [repeated(slot, `is also at ${placeText(placeOf(first.by))}`, false)];
      const isInLoop = typeof holder !== "string" && LOOP.test(holder.name);
      return isInLoop ? [repeated(slot, "stands in a loop, which repeats it", true)] : [];
    });
    const below = sure.flatMap((tag) => {
      if (showsBody(tag, [])) return [];
      // `<@catch>` and its like stand in place of their parent's body.
      const around = tag.name.startsWith("@") ? outer : all;
      return check(tag, OUT_OF_PAGE.test(tag.name) ? [] : around);
    });
    return [...found, ...below];
  };

  return [...new Set(tags.map(({ file }) => file))].flatMap((file) => check(file, []));
}

function repeated({ name, by }: Slot, fault: string, isWarning: boolean): Finding {
  const message = `The slot ${quote(name)} ${fault}. ${ONE_SLOT_EACH}`;
  return { code: "repeated-slot", message, isWarning, ...placeOf(by) };
}

function slotName(tag: Tag): string[] {
  const isSlot = tag.name === "way-fragment" && !tag.isIgnored;
  // A spread after the name may replace it.
  const behind = tag.node.attributes.slice(tag.node.attributes.indexOf(attributeOf(tag, "name")!));
  const names = isSlot && behind.every(({ type }) => type === "MarkoAttribute") ? textsAt(tag, "name") : [];
  return names.length === 1 && !isComputed(names[0]!) ? names : [];
}

/** `<${input.content}/>` */
function isBody({ node: { name } }: Tag): boolean {
  if (name.type !== "MemberExpression") return false;
  const path = [name.object, name.property].map((each) => (each.type === "Identifier" ? each.name : ""));
  return path.join(".") === "input.content";
}
