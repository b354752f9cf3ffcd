import type { types as t } from "@marko/compiler";
import { type Shape, UNKNOWN } from "../../forms/shapes/shape.ts";
import type { DeclaredForm } from "../load-app.ts";
import type { Scripts } from "./scripts.ts";
import { isFunction, nameOf, type Node } from "./syntax.ts";
import { attributeOf, hasSpread, type Tag } from "./templates.ts";
import { membersOf, modelsOf, valuesOf } from "./values.ts";

const FORM = "koa-waymark:form";

/** Follows a template's form back to the calls of `form()` that it can come from. Undefined is "any of them". */
export class FormShapes {
  readonly #scripts: Scripts;
  readonly #tags: readonly Tag[];
  readonly #declared: readonly DeclaredForm[];
  /** A template that is found by its name may get any model. */
  readonly #hasNamedViews: boolean;

  constructor(
    scripts: Scripts,
    tags: readonly Tag[],
    declared: readonly DeclaredForm[],
    hasNamedViews: boolean,
  ) {
    this.#scripts = scripts;
    this.#tags = tags;
    this.#declared = declared;
    this.#hasNamedViews = hasNamedViews;
  }

  /** The shapes of all the app's forms. */
  get all(): Shape[] {
    const calls = this.#scripts.usesOf(FORM).map((use) => this.#scripts.callOf(use));
    const shapes = calls.map((call) => (call ? this.#shapeOf(call) : UNKNOWN));
    return [...new Set([...shapes, ...this.#declared.map(({ shape }) => shape)])];
  }

  /** What an attribute of a tag can be a form of. */
  at(tag: Tag, attribute: string, seen = new Set<Tag>()): Shape[] | undefined {
    const value = attributeOf(tag, attribute)?.value;
    const key = value && !hasSpread(tag) && !seen.has(tag) && this.#inputKey(tag, value);
    if (!key || this.#hasNamedViews) return undefined;
    const found = [
      ...this.#tags
        .filter(({ template }) => template === tag.file)
        .map((use) => this.at(use, key, new Set(seen).add(tag))),
      ...this.#scripts.usesOf(tag.file).map((use) => this.#passedWith(use, key)),
    ];
    return joined(found);
  }

  /** "form" for `input.form`, and for a name that `<const/{ form }=input>` gives. */
  #inputKey({ file }: Tag, value: t.Expression): string | undefined {
    const isInput = (node: t.Node | undefined): boolean =>
      node?.type === "Identifier" && node.name === "input";
    if (value.type === "MemberExpression" && isInput(value.object) && !value.computed)
      return (value.property as t.Identifier).name;
    if (value.type !== "Identifier") return undefined;
    const own = this.#tags.filter((tag) => tag.file === file);
    // A tag's parameter may hide the name.
    if (own.some(({ node }) => JSON.stringify(node.body.params).includes(`"${value.name}"`)))
      return undefined;
    const isTaken = own.some(
      (tag) =>
        tag.name === "const" &&
        isInput(attributeOf(tag, "value")?.value) &&
        tag.node.var?.type === "ObjectPattern" &&
        tag.node.var.properties.some(
          (each) =>
            each.type === "ObjectProperty" &&
            each.shorthand &&
            (each.value as t.Identifier).name === value.name,
        ),
    );
    return isTaken ? value.name : undefined;
  }

  /** For a template in `ctx.view(Template, model)` or `fragment(name, Template, model)`. */
  #passedWith(template: Node, key: string): Shape[] | undefined {
    const scripts = this.#scripts;
    const call = scripts.parentOf(template);
    if (call?.type !== "CallExpression") return undefined;
    const isView = call.callee.type === "MemberExpression" && nameOf(call.callee.property) === "view";
    if (!isView && scripts.originOf(call.callee) !== "koa-waymark:fragment") return undefined;
    const model = call.arguments[isView ? 1 : 2];
    const members = (model ? modelsOf(scripts, model) : []).map((each) => membersOf(scripts, each, key));
    // A model without the key gets it from `ctx.state`, or from the page's model.
    return joined(members.map((values) => joined(values.map((value) => this.#behind(value)))));
  }

  /** For `form(…)`, and for what its methods and theirs give: `(await signUp.read(ctx)).reject(…)`. */
  #behind(node: Node, seen = new Set<Node>()): Shape[] | undefined {
    if (seen.has(node)) return undefined;
    return joined(
      valuesOf(this.#scripts, node).map((value) => {
        if (value.type !== "CallExpression") return undefined;
        if (this.#scripts.originOf(value.callee) === FORM) return [this.#shapeOf(value)];
        if (value.callee.type !== "MemberExpression") return undefined;
        return this.#behind(value.callee.object, new Set(seen).add(node));
      }),
    );
  }

  /** A form that the app has declared as it loaded has its real shape. One in a function is read from the source. */
  #shapeOf(call: Node & { arguments: Node[] }): Shape {
    let outer: Node | undefined = call;
    while (outer && !isFunction(outer)) outer = this.#scripts.parentOf(outer);
    const { path } = this.#scripts.sourceOf(call);
    const line = this.#scripts.lineOf(call);
    const loaded = this.#declared.filter((form) => form.file === path && form.line === line);
    if (!outer && loaded.length === 1) return loaded[0]!.shape;
    return call.arguments[0] ? this.#spelledOut(call.arguments[0]) : UNKNOWN;
  }

  /** The keys of `object({ … })`, as Valibot and Zod write it, also with checks around it. */
  #spelledOut(schema: Node, depth = 0): Shape {
    const [call, ...others] = valuesOf(this.#scripts, schema);
    if (call?.type !== "CallExpression" || others.length > 0 || depth > 8) return UNKNOWN;
    const { callee, arguments: given } = call;
    const name = nameOf(callee.type === "MemberExpression" ? callee.property : callee);
    const [first] = given;
    if (callee.type === "MemberExpression" && /^(refine|superRefine|check)$/.test(name))
      return this.#spelledOut(callee.object, depth + 1);
    if (first && /^pipe(Async)?$/.test(name) && given.length > 1) return this.#spelledOut(first, depth + 1);
    if (first?.type !== "ObjectExpression" || !/^(strictO|o)bject(Async)?$/.test(name)) return UNKNOWN;
    const fields = new Map<string, () => Shape>();
    for (const property of first.properties) {
      if (property.type !== "Property" || property.computed) return UNKNOWN;
      fields.set(nameOf(property.key), () => this.#spelledOut(property.value, depth + 1));
    }
    return { kind: "group", fields };
  }
}

/** Known only if there is a source, and each is known. */
function joined(sources: (Shape[] | undefined)[]): Shape[] | undefined {
  const isKnown = sources.length > 0 && sources.every((each) => each !== undefined);
  return isKnown ? [...new Set(sources.flat())] : undefined;
}
