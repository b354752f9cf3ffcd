import type { StandardSchemaV1 } from "@standard-schema/spec";
import { isRead } from "../base/methods.ts";
import { toLocale } from "../messages/locales.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { Binding, pathOf } from "./binding/bind.ts";
import { wordIssue } from "./binding/issues.ts";
import type { SpellingOf } from "./binding/place.ts";
import { requestEntries } from "./binding/request-entries.ts";
import { type Validated, validate } from "./binding/validate.ts";
import type { BodyRules } from "./body/limits.ts";
import { type Entries, valueAt } from "./entries.ts";
import { endIfFieldCheck } from "./field-check.ts";
import type { FormError } from "./form-types.ts";
import { takeRedraw } from "./redraw.ts";
import { Sent } from "./sent.ts";
import { childOf, shapeAt } from "./shapes/look-up.ts";
import type { Shape } from "./shapes/shape.ts";
import type { Outline } from "./state.ts";
import { type Fault, say } from "./texts.ts";

/** Reads a request's fields, validates them unless it only asks for a redraw, and sets the status. */
export async function readForm(
  request: WaymarkRequest,
  schema: StandardSchemaV1,
  outline: Outline,
  rules: BodyRules,
): Promise<Sent> {
  const { ctx } = request;
  const { shape } = outline;
  const { entries, faults } = await requestEntries(request, shape, rules);
  const spellingOf = spellingIn(request, entries);

  const redraw = takeRedraw(entries);
  if (redraw) {
    endIfFieldCheck(request, []);
    const binding = new Binding(shape, entries, spellingOf);
    const sent = new Sent(request, outline, { entries, binding, redraw });
    // What did not arrive cannot be shown again, which the user must be told.
    sent.errors.push(...wordFaults(request, faults));
    // Turbo shows the page that answers a post only if its status is an error's.
    if (!isRead(ctx.method)) ctx.status = 422;
    return sent;
  }

  const validated = await validate(schema, shape, entries, spellingOf);
  const { binding, result } = validated;
  const errors = errorsOf(request, shape, validated, new Map([...binding.faults, ...faults]));
  endIfFieldCheck(request, errors);

  const isUnsent = isRead(ctx.method) && !entries.children.keys().some((key) => childOf(shape, key));
  const outcome = { entries: isUnsent ? undefined : entries, binding };
  if (!result.issues && errors.length === 0) return new Sent(request, outline, { ...outcome, result });
  const sent = new Sent(request, outline, outcome);
  // The first visit to a search page is no mistake.
  if (isUnsent) return sent;
  sent.errors.push(...errors);
  ctx.status = 422;
  return sent;
}

function spellingIn(request: WaymarkRequest, entries: Entries): SpellingOf {
  return (path) => {
    const marks = entries.at(path)?.marks;
    const mark = marks?.get("locale");
    const marked = mark === undefined ? undefined : toLocale(mark);
    return {
      locale: marked ?? request.language.formatLocale,
      isCertain: marked !== undefined,
      timeZone: request.site.options.timeZone,
      moments: marks?.get("moment")?.split(" "),
    };
  };
}

function errorsOf(
  request: WaymarkRequest,
  shape: Shape,
  { binding, result }: Validated,
  faults: ReadonlyMap<string, Fault>,
): FormError[] {
  const errors = wordFaults(request, faults);
  const settled = new Set(faults.keys());
  for (const issue of result.issues ?? []) {
    const path = pathOf(issue);
    const field = binding.nameOf(path);
    if (settled.has(field)) continue;
    const value = valueAt(binding.input, path);
    errors.push({ field, message: wordIssue(request, issue, shapeAt(shape, path), value) });
    // An empty field breaks most of its rules, and one message says enough.
    if (value === "") settled.add(field);
  }
  return [...new Map(errors.map((error) => [`${error.field}\n${error.message}`, error])).values()];
}

function wordFaults(request: WaymarkRequest, faults: Iterable<readonly [string, Fault]>): FormError[] {
  return Array.from(faults, ([field, { text, values }]) => ({ field, message: say(request, text, values) }));
}
