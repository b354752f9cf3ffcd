import { quote } from "../base/error-wording.ts";
import { type Finding, placeText } from "./place.ts";
import { declaredFragments, isPassedConditionally } from "./reading/fragments.ts";
import type { Scripts } from "./reading/scripts.ts";
import { nearestAbove, placeOf, type Tag, textsAt } from "./reading/templates.ts";

/** Slots that only a condition in a template hides. Their fragments are served to whoever targets them. */
export function checkSlots(scripts: Scripts, tags: readonly Tag[]): Finding[] {
  const unguarded = declaredFragments(scripts).flatMap(({ names, mayHaveGuard }) =>
    mayHaveGuard ? [] : names,
  );
  const slots = tags.filter((tag) => tag.name === "way-fragment" && !tag.isIgnored);
  return slots.flatMap((slot) =>
    textsAt(slot, "name").flatMap((name): Finding[] => {
      if (!unguarded.includes(name)) return [];
      const isOpen = ({ file }: Tag): boolean => !isPassedConditionally(scripts, file, name);
      const condition = nearestAbove(slot, tags, isCondition).find(isOpen);
      if (!condition) return [];
      const message =
        `The slot ${quote(name)} stands under a condition, at ${placeText(placeOf(condition))}. That hides the slot, ` +
        `but a request that targets the fragment still gets it. If not everyone may see it, give the fragment the option "guard".`;
      return [{ code: "conditional-slot", message, isWarning: true, ...placeOf(slot) }];
    }),
  );
}

function isCondition({ name }: Tag): boolean {
  return /^(if|else-if|else)$/.test(name);
}
