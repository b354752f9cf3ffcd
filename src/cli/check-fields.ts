import { isTypo, quote, suggest } from "../base/error-wording.ts";
import { toPath } from "../forms/names.ts";
import { keysOf, shapeAt } from "../forms/shapes/look-up.ts";
import { type Shape, UNKNOWN } from "../forms/shapes/shape.ts";
import type { Finding } from "./place.ts";
import type { FormShapes } from "./reading/form-shapes.ts";
import { attributeOf, hasSpread, isComputed, placeOf, type Tag, textsAt } from "./reading/templates.ts";

const FIELD_TAG =
  /^way-(input|textarea|select|checkbox|checkboxes|radios|hidden|errors|bind|rows|add-row|redraw)$/;
const SCOPE_TAG = /^way-(form|fields|rows)$/;

/** What the fields at one place of a template can be named from. */
interface Scope {
  readonly shapes: readonly Shape[];
  /** Whether the form could not be traced, so that these are the shapes of all the app's forms. */
  readonly isGuess: boolean;
}

const ANYTHING: Scope = { shapes: [UNKNOWN], isGuess: false };

/** Field tags whose name is in no schema that their form can have. */
export function checkFields(tags: readonly Tag[], forms: FormShapes): Finding[] {
  const all = forms.all;

  /** The scope that a tag stands in: that of the tags around it, or of the places where its template is used. */
  const around = (tag: Tag, seen: readonly Tag[]): Scope => {
    if (seen.includes(tag)) return ANYTHING;
    const path = [...seen, tag];
    if (tag.parent) return inside(tag.parent, path);
    const scopes = tags.filter(({ template }) => template === tag.file).map((use) => around(use, path));
    if (scopes.length === 0) return ANYTHING;
    return { shapes: scopes.flatMap(({ shapes }) => shapes), isGuess: scopes.some(({ isGuess }) => isGuess) };
  };

  /** The scope that a tag's own `name` or `prefix` is read in. */
  const scopeOf = (tag: Tag, seen: readonly Tag[]): Scope => {
    if (hasSpread(tag) && SCOPE_TAG.test(tag.name)) return ANYTHING;
    if (!SCOPE_TAG.test(tag.name) || !attributeOf(tag, "form"))
      return tag.name === "way-form" ? ANYTHING : around(tag, seen);
    const traced = forms.at(tag, "form");
    return { shapes: traced ?? all, isGuess: !traced };
  };

  /** The scope of a tag's body. */
  const inside = (tag: Tag, seen: readonly Tag[]): Scope => {
    if (!SCOPE_TAG.test(tag.name)) return mayMoveBody(tag, tags) ? ANYTHING : around(tag, seen);
    const scope = scopeOf(tag, seen);
    const [name, ...others] = tag.name === "way-form" ? [] : textsAt(tag, nameAttribute(tag));
    if (name === undefined) return scope;
    if (isComputed(name) || others.length > 0) return ANYTHING;
    const below = tag.name === "way-rows" ? `${name}[0]` : name;
    return { ...scope, shapes: scope.shapes.flatMap((shape) => shapeNamed(shape, below) ?? []) };
  };

  return tags.filter(namesAField).flatMap((tag) => {
    const { shapes, isGuess } = scopeOf(tag, []);
    // Without a shape, the app has no form, or a wrong prefix above has been reported.
    if (shapes.length === 0) return [];
    return textsAt(tag, nameAttribute(tag)).flatMap((name): Finding[] => {
      if (isComputed(name) || shapes.some((shape) => shapeNamed(shape, name))) return [];
      const path = toPath(name);
      const wrong = path.findIndex((_, i) => !shapes.some((shape) => shapeAt(shape, path.slice(0, i + 1))));
      const parents = shapes.flatMap((shape) => shapeAt(shape, path.slice(0, wrong)) ?? []);
      const keys = new Set(parents.flatMap(keysOf));
      const fault = isGuess ? "No form of the app has a field" : "The form has no field";
      const message = `${fault} named ${quote(name)}. ${suggest(path[wrong]!, keys)}`;
      const isWarning = isGuess && !isTypo(path[wrong]!, keys);
      return [
        { code: "unknown-field", message, isWarning, ...placeOf(tag, attributeOf(tag, nameAttribute(tag))) },
      ];
    });
  });
}

function shapeNamed(shape: Shape, name: string): Shape | undefined {
  return shapeAt(shape, toPath(name, shape));
}

function namesAField(tag: Tag): boolean {
  // A hidden field with a value of its own need not be in the schema.
  const isForeign = tag.name === "way-hidden" && (hasSpread(tag) || attributeOf(tag, "value") !== undefined);
  return !tag.isIgnored && !isForeign && (FIELD_TAG.test(tag.name) || tag.name === "way-fields");
}

function nameAttribute({ name }: Tag): string {
  return name === "way-fields" ? "prefix" : "name";
}

/** Whether a tag may show its body inside another form, or below another prefix. */
function mayMoveBody({ name, template }: Tag, tags: readonly Tag[], seen = new Set<string>()): boolean {
  if (SCOPE_TAG.test(name) || name === "define") return true;
  if (name.startsWith("way-")) return false;
  // A computed tag may be any template. Inside a template, it is usually the body that was passed.
  if (!template) return name === "" && seen.size === 0;
  if (seen.has(template)) return false;
  seen.add(template);
  const own = tags.filter(({ file }) => file === template);
  return own.length === 0 || own.some((each) => mayMoveBody(each, tags, seen));
}
