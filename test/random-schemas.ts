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

/** No schema names this key. */
const STRAY = "stray";

/** The rules of the refined kinds. */
const isWord = (value) => value.trim() !== "";
const isEven = (value) => value % 2 === 0;

const leaf = fc.oneof(
  fc.constantFrom(
    ...["string", "number", "boolean", "unknown", "date", "word", "even"].map((kind) => ({ kind })),
  ),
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
  return fc.record({
    kind: fc.constant("object"),
    fields,
    further: fc.constantFrom("plain", "loose", "strict"),
  });
}

/** ArkType refuses a union whose options overlap and change their input. */
function withoutDefaults(arbitrary) {
  return arbitrary.map((spec) => JSON.parse(JSON.stringify(spec).replaceAll('"default"', '"optional"')));
}

export const specs = objectOf(specAt(2));

/** Values of the schema's input type. Objects also get a key that it does not name, which `withoutStrays` removes. */
export function valuesOf(spec) {
  switch (spec.kind) {
    case "word":
      return text.filter(isWord);
    case "even":
      return fc.integer().map((half) => half * 2);
    case "date":
      return fc.date({ min: new Date("1000-01-01"), max: new Date("9999-01-01"), noInvalidDate: true });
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
      return fc.oneof(...spec.options.map(valuesOf)).map((value) => asUnionTakes(spec, value));
    case "tagged":
      return fc.oneof(...optionsOf(spec).map(valuesOf));
    default: {
      const requiredKeys = spec.fields
        .filter(({ presence }) => presence === "required")
        .map((field) => field.key);
      const fields = Object.fromEntries(spec.fields.map((field) => [field.key, valuesOf(field.spec)]));
      return fc.record({ ...fields, [STRAY]: fc.constantFrom(true, "", { a: 1 }) }, { requiredKeys });
    }
  }
}

/** Another option may take the text of a date as it is, or have a place for any key. */
function asUnionTakes(union, given) {
  const value = /"(unknown|record)"/.test(JSON.stringify(union)) ? withoutStrays(given) : given;
  const sent = JSON.parse(JSON.stringify(value));
  return inZod(union).safeParse(withoutStrays(sent)).success ? sent : value;
}

export function withoutStrays(value) {
  if (typeof value !== "object" || value === null || value instanceof Date)
    return Object.is(value, -0) ? 0 : value;
  if (Array.isArray(value)) return value.map(withoutStrays);
  const entries = Object.entries(value).filter(([name]) => name !== STRAY);
  return Object.fromEntries(entries.map(([name, each]) => [name, withoutStrays(each)]));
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
  if (spec.kind === "word") return fc.constantFrom("", " ", 7);
  if (spec.kind === "even") return fc.constantFrom("", 7, "7");
  if (spec.kind === "date") return fc.constantFrom("", "2026-02-30", 7, {});
  return ["string", "number", "boolean", "choice"].includes(spec.kind)
    ? fc.constantFrom({ a: 1 }, [1], [], null, "")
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

const defaultFor = (spec) => withoutStrays(fc.sample(valuesOf(spec), { numRuns: 1, seed: 1 })[0]);

/** Builds a description with the functions of one validator. */
function builder(parts) {
  return function build(spec) {
    if (spec.item) return parts[spec.kind](build(spec.item));
    if (spec.options) return parts[spec.kind](optionsOf(spec).map(build));
    if (spec.items) return parts.tuple(spec.items.map(build), spec.rest && build(spec.rest));
    if (!spec.fields) return parts[spec.kind](...(spec.values ? [spec.values] : []));
    const field = (each) => parts[each.presence](build(each.spec), () => defaultFor(each.spec));
    return parts[spec.further](Object.fromEntries(spec.fields.map((each) => [each.key, field(each)])));
  };
}

export const inZod = builder({
  ...z,
  word: () => z.string().refine(isWord),
  even: () => z.number().refine(isEven),
  plain: z.object,
  loose: z.looseObject,
  strict: z.strictObject,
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
  word: () => v.pipe(v.string(), v.check(isWord)),
  even: () => v.pipe(v.number(), v.check(isEven)),
  plain: v.object,
  loose: v.looseObject,
  strict: v.strictObject,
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
  date: () => type.Date,
  word: () => type.string.narrow(isWord),
  even: () => type.number.narrow(isEven),
  choice: (values) => type.enumerated(...values),
  nullable: (item) => item.or("null"),
  list: (item) => item.array(),
  record: (item) => type({ "[string]": item }),
  tuple: (items, rest) => type(rest ? [...items, "...", rest.array()] : items),
  union: ([a, b]) => {
    // ArkType forgets an object that the other one includes, and with it the names of its keys.
    fc.pre(!a.extends("object") || !b.extends("object") || !(a.extends(b) || b.extends(a)));
    return a.or(b);
  },
  tagged: ([a, b]) => a.or(b),
  plain: (fields) => type(fields),
  loose: (fields) => type({ ...fields, "+": "ignore" }),
  strict: (fields) => type({ ...fields, "+": "reject" }),
  required: (schema) => schema,
  optional: (schema) => schema.optional(),
  default: (schema, value) => schema.default(value),
});
