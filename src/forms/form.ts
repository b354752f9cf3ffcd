import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Context } from "koa";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { requestOf } from "../request/request.ts";
import { type BodyOptions, toBodyRules } from "./body/limits.ts";
import type { Form } from "./form-types.ts";
import { readForm } from "./read.ts";
import { hasFile } from "./shapes/look-up.ts";
import { readShape } from "./shapes/read-shape.ts";
import { Filled } from "./state.ts";

/** Where `waymark check` puts a function that learns each form's fields. */
export const FORM_INSPECTOR = Symbol.for("koa-waymark.form-inspector");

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
  Reflect.get(globalThis, FORM_INSPECTOR)?.(shape);
  if (!["group", "union", "unknown"].includes(shape.kind))
    throw new WaymarkError(
      "invalid-form",
      "A form's schema must describe an object, whose keys are the fields' names.",
    );
  const outline = { shape, hasFile: hasFile(shape) };
  const limits = toBodyRules(options, outline.hasFile);
  return {
    blank: () => new Filled(outline, undefined),
    filled: (values) => new Filled(outline, values),
    read: (ctx) => readForm(requestOf(ctx as Context), schema, outline, limits) as Promise<never>,
  };
}
