// Random schemas, each as one description that three validators can build, with values that fit and that do not.
import { type } from "arktype";
import fc from "fast-check";
import * as v from "valibot";
import * as z from "zod";

const key = fc.constantFrom("a", "b", "c", "0", "a.b", "users.read", "x[0]", "tags[]", "é ü");
const text = fc.oneof(
  fc.string(),
  fc.constantFrom("", " ", "5", "true", "on", "a\r\nb", "1,234", "2026-03-04"),
);

const leaf = fc.oneof(
  fc.constantFrom({ kind: "string" }, { kind: "number" }, { kind: "boolean" }, { kind: "unknown" }),
  fc
    .subarray(["", "a", "1", 1, "true", true], { minLength: 1 })
    .map((values) => ({ kind: "choice", values })),
);

function specAt(depth) {
  if (depth === 0) return leaf;
  const inner = specAt(depth - 1);
  const object = objectOf(inner);
  return fc.oneof(
    { arbitrary: leaf, weight: 3 },
    object,
    fc.record({ kind: fc.constantFrom("list", "record", "nullable"), item: inner }),
    fc.record({
      kind: fc.constant("tuple"),
      items: fc.array(inner, { minLength: 1, maxLength: 2 }),
      rest: fc.option(leaf),
    }),
    fc.record({ kind: fc.constant("union"), options: fc.tuple(leaf, withoutDefaults(inner)) }),
    fc.record({
      kind: fc.constant("union"),
      options: fc.tuple(withoutDefaults(object), withoutDefaults(object)),
    }),
    fc.record({
      kind: fc.constant("tagged"),
      options: fc.tuple(withoutDefaults(object), withoutDefaults(object)),
    }),
  );
}

function objectOf(inner) {
  const field = fc.record({ key, spec: inner, presence: fc.constantFrom("required", "optional", "default") });
  const fields = fc.uniqueArray(field, { selector: (each) => each.key, minLength: 1, maxLength: 4 });
  return fc.record({ kind: fc.constant("object"), fields });
}

/** ArkType refuses a union whose options overlap and change their input. */
function withoutDefaults(arbitrary) {
  return arbitrary.map((spec) => JSON.parse(JSON.stringify(spec).replaceAll('"default"', '"optional"')));
}

export const specs = objectOf(specAt(2));

export function valuesOf(spec) {
  switch (spec.kind) {
    case "string":
      return text;
    case "number":
      return fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }));
    case "boolean":
      return fc.boolean();
    case "unknown":
      return fc.oneof(text, fc.constantFrom(null, 0, [], [""], {}, { "a.b": [null, { c: "" }] }));
    case "choice":
      return fc.constantFrom(...spec.values);
    case "nullable":
      return fc.option(valuesOf(spec.item));
    case "list":
      return fc.array(valuesOf(spec.item), { maxLength: 3 });
    case "record":
      return fc.dictionary(key, valuesOf(spec.item), { maxKeys: 3 });
    case "tuple": {
      const rest = spec.rest ? fc.array(valuesOf(spec.rest), { maxLength: 2 }) : fc.constant([]);
      return fc.tuple(fc.tuple(...spec.items.map(valuesOf)), rest).map((parts) => parts.flat());
    }
    case "union":
    case "tagged":
      return fc.oneof(...optionsOf(spec).map(valuesOf));
    default: {
      const requiredKeys = spec.fields
        .filter(({ presence }) => presence === "required")
        .map((field) => field.key);
      return fc.record(Object.fromEntries(spec.fields.map((field) => [field.key, valuesOf(field.spec)])), {
        requiredKeys,
      });
    }
  }
}

/** A value of which one part, at any depth, has been replaced by something of another shape. */
export function withWrongShape(spec) {
  const field = fc.constantFrom(...spec.fields);
  const broken = field.chain((each) => wrongPart(each.spec).map((value) => ({ [each.key]: value })));
  return fc.tuple(valuesOf(spec), broken).map(([whole, part]) => ({ ...whole, ...part }));
}

function wrongPart(spec) {
  if (spec.kind === "list")
    return fc.oneof(
      fc.constantFrom(7, null, { 0: 1 }),
      wrongPart(spec.item).map((item) => [item]),
    );
  if (spec.kind === "object") return fc.oneof(fc.constantFrom(7, null, "text"), withWrongShape(spec));
  if (spec.kind === "record")
    return fc.oneof(
      fc.constantFrom(7, "text"),
      wrongPart(spec.item).map((a) => ({ a })),
    );
  if (spec.kind === "nullable") return wrongPart(spec.item);
  return ["string", "number", "boolean", "choice"].includes(spec.kind)
    ? fc.constantFrom({ a: 1 }, [1], [], null)
    : fc.constant(7.5);
}

function optionsOf({ kind, options }) {
  const tag = (i) => ({
    key: "tag",
    presence: "required",
    spec: { kind: "choice", values: [`one${i}`, `two${i}`] },
  });
  return kind === "union"
    ? options
    : options.map((each, i) => ({ ...each, fields: [tag(i), ...each.fields] }));
}

const defaultFor = (spec) =>
  JSON.parse(JSON.stringify(fc.sample(valuesOf(spec), { numRuns: 1, seed: 1 })[0]));

/** Builds a description with the functions of one validator. */
function builder(parts) {
  return function build(spec) {
    if (spec.item) return parts[spec.kind](build(spec.item));
    if (spec.options) return parts[spec.kind](optionsOf(spec).map(build));
    if (spec.items) return parts.tuple(spec.items.map(build), spec.rest && build(spec.rest));
    if (!spec.fields) return parts[spec.kind](...(spec.values ? [spec.values] : []));
    const field = (each) => parts[each.presence](build(each.spec), () => defaultFor(each.spec));
    return parts.object(Object.fromEntries(spec.fields.map((each) => [each.key, field(each)])));
  };
}

export const inZod = builder({
  ...z,
  choice: z.literal,
  list: z.array,
  record: (item) => z.record(z.string(), item),
  tuple: (items, rest) => (rest ? z.tuple(items, rest) : z.tuple(items)),
  tagged: (options) => z.discriminatedUnion("tag", options),
  required: (schema) => schema,
  optional: (schema) => schema.optional(),
  default: (schema, value) => schema.default(value),
});

export const inValibot = builder({
  ...v,
  choice: (values) => v.union(values.map((value) => v.literal(value))),
  list: v.array,
  record: (item) => v.record(v.string(), item),
  tuple: (items, rest) => (rest ? v.tupleWithRest(items, rest) : v.tuple(items)),
  tagged: (options) => v.variant("tag", options),
  required: (schema) => schema,
  optional: (schema) => v.optional(schema),
  default: v.optional,
});

export const inArkType = builder({
  string: () => type.string,
  number: () => type.number,
  boolean: () => type.boolean,
  unknown: () => type.unknown,
  choice: (values) => type.enumerated(...values),
  nullable: (item) => item.or("null"),
  list: (item) => item.array(),
  record: (item) => type({ "[string]": item }),
  tuple: (items, rest) => type(rest ? [...items, "...", rest.array()] : items),
  union: ([a, b]) => a.or(b),
  tagged: ([a, b]) => a.or(b),
  object: (fields) => type(fields),
  required: (schema) => schema,
  optional: (schema) => schema.optional(),
  default: (schema, value) => schema.default(value),
});
