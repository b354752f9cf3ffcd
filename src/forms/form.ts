import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Context } from "koa";
import { isRead } from "../base/methods.ts";
import { type WaymarkRequest, requestOf } from "../request/request.ts";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { toLocale } from "../messages/locales.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { Binding } from "./binding/bind.ts";
import { wordIssue } from "./binding/issues.ts";
import { requestEntries } from "./binding/request-entries.ts";
import { pathOf, validate } from "./binding/validate.ts";
import { type BodyOptions, type BodyRules, toBodyRules } from "./body/limits.ts";
import { toName, toPath, valueAt } from "./entries.ts";
import { endIfFieldCheck } from "./field-check.ts";
import type { Form, FormError, SentForm } from "./form-types.ts";
import { readShape } from "./shapes/read-shape.ts";
import { hasFile, type Shape, shapeAt } from "./shapes/shape.ts";
import { Filled, type Outline, Sent } from "./state.ts";
import { say } from "./texts.ts";

export interface FormOptions extends BodyOptions {}

/**
 * Declares a form by its schema, from any Standard Schema validator.
 *
 * ```ts
 * const signUp = form(v.object({ email: v.pipe(v.string(), v.email()), age: v.number() }));
 * const sent = await signUp.read(ctx); // { valid: true, values: { email: "ada@example.org", age: 36 } }
 * ```
 * @throws WaymarkError for something that is no schema, or a limit that is none.
 */
export function form<Schema extends StandardSchemaV1>(
  schema: Schema,
  options: FormOptions = {},
): Form<StandardSchemaV1.InferInput<Schema>, StandardSchemaV1.InferOutput<Schema>> {
  if (typeof schema?.["~standard"]?.validate !== "function") {
    throw new WaymarkError(
      "invalid-form",
      `form() takes a Standard Schema, such as v.object({ … }) or z.object({ … }), but got ${quote(schema)}.`,
    );
  }
  refuseUnknownOptions("form()", options, ["limits", "tempFiles"]);
  const shape = readShape(schema);
  if (!["group", "record", "union", "unknown"].includes(shape.kind))
    throw new WaymarkError(
      "invalid-form",
      "A form's schema must describe an object, whose keys are the fields' names.",
    );
  const outline = { shape, hasFile: hasFile(shape) };
  const limits = toBodyRules(options, outline.hasFile);
  return {
    blank: () => new Filled(outline, undefined),
    filled: (values) => new Filled(outline, values),
    read: async (ctx) =>
      (await read(requestOf(ctx as Context), schema, outline, limits)) as SentForm<unknown, never>,
  };
}

async function read(
  request: WaymarkRequest,
  schema: StandardSchemaV1,
  outline: Outline,
  limits: BodyRules,
): Promise<Sent> {
  const { shape } = outline;
  const { entries, locales, faults } = await requestEntries(request, limits);
  const isUnsent =
    isRead(request.ctx.method) && !entries.children.keys().some((key) => shapeAt(shape, [key]));
  const binding = new Binding(shape, entries, (name) => {
    const marked = locales.has(name) ? toLocale(locales.get(name)!) : undefined;
    return {
      locale: marked ?? request.locale,
      isCertain: marked !== undefined,
      timeZone: request.site.options.timeZone,
    };
  });
  const result = await validate(schema, shape, binding);
  for (const [name, fault] of faults) binding.faults.set(toName(toPath(name)), fault);
  const errors = errorsOf(request, shape, binding, result.issues ?? []);
  endIfFieldCheck(request, errors);

  if (!result.issues && errors.length === 0)
    return new Sent(request, outline, isUnsent ? undefined : entries, result);
  // The first visit to a search page is no mistake.
  if (isUnsent) return new Sent(request, outline, undefined);
  const sent = new Sent(request, outline, entries);
  sent.errors.push(...errors);
  request.ctx.status = 422;
  return sent;
}

function errorsOf(
  request: WaymarkRequest,
  shape: Shape,
  binding: Binding,
  issues: readonly StandardSchemaV1.Issue[],
): FormError[] {
  const errors = new Map<string, FormError>();
  const add = (field: string, message: string): unknown =>
    errors.set(`${field}\n${message}`, { field, message });
  for (const [field, { text, values }] of binding.faults) add(field, say(request, text, values));
  const settled = new Set(binding.faults.keys());
  for (const issue of issues) {
    const path = pathOf(issue);
    const field = binding.nameOf(path);
    if (settled.has(field)) continue;
    const value = valueAt(binding.input, path);
    add(field, wordIssue(request, issue, shapeAt(shape, path), value));
    // An empty field breaks most of its rules, and one message says enough.
    if (value === "") settled.add(field);
  }
  return [...errors.values()];
}
