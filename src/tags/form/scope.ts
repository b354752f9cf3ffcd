import { AsyncLocalStorage } from "node:async_hooks";
import type { RenderScope } from "../../render/scope.ts";
import { quote } from "../../base/error-wording.ts";
import { WaymarkError } from "../../base/errors.ts";
import { renderingOf } from "../../render/rendering.ts";
import { toPath } from "../../forms/entries.ts";
import type { FormState } from "../../forms/form-types.ts";
import { Filled } from "../../forms/state.ts";
import { wrapBody } from "../../marko/wrap-body.ts";

/** What the tags inside a form know about it. */
export interface FormScope {
  readonly render: RenderScope;
  /** Absent for a form without a schema. */
  readonly state: Filled | undefined;
  /** Starts the id of each field. */
  readonly id: string;
  /** Stands before each field's name. */
  readonly prefix: readonly string[];
  readonly validates: boolean;
  /** The fields that have been rendered, by name and in order. */
  readonly fields: Map<string, RenderedField>;
}

export interface RenderedField {
  /** Absent if there is nothing to focus. */
  readonly id: string | undefined;
  readonly label: string | undefined;
  count: number;
}

/** Marko has no context of its own. This one also reaches into `<await>`, whose body renders after the form's has ended. */
const current = new AsyncLocalStorage<FormScope>();

/** A tag's body that renders with this scope. */
export function within<Body>(scope: FormScope, content: Body): Body {
  return wrapBody(content, (render) => current.run(scope, render));
}

export function scopeOf($global: object, tag: string): FormScope {
  const scope = current.getStore();
  if (scope?.render === renderingOf($global).scope) return scope;
  throw new WaymarkError(
    "invalid-form",
    `<${tag}> must stand inside <way-form>. In a fragment that is only a part of a form, put <way-fields form=… id=…> around it.`,
  );
}

export function isInForm(render: RenderScope): boolean {
  return current.getStore()?.render === render;
}

export function newScope(
  render: RenderScope,
  form: FormState | undefined,
  id: string,
  validates = false,
): FormScope {
  if (form !== undefined && !(form instanceof Filled)) {
    throw new WaymarkError(
      "invalid-form",
      `The attribute "form" takes what a form's blank(), filled() or awaited read() gives, but got ${quote(form)}.`,
    );
  }
  return { render, state: form, id, prefix: [], validates, fields: new Map() };
}

/** The scope of `<way-fields>`. */
export function partScope(
  $global: object,
  { form, id, prefix = "" }: { form?: FormState; id?: string; prefix?: string },
): FormScope {
  const outer = form
    ? newScope(renderingOf($global).scope, form, id ?? "form")
    : scopeOf($global, "way-fields");
  return { ...outer, prefix: [...outer.prefix, ...toPath(prefix)] };
}

/** The scopes of `<way-rows>`: one for each item of a list, then the spare ones. */
export function rowScopes(
  $global: object,
  { name, spare = 0 }: { name: string; spare?: number },
): FormScope[] {
  const outer = scopeOf($global, "way-rows");
  const path = [...outer.prefix, ...toPath(name)];
  const indexes = outer.state?.indexesAt(path) ?? [];
  // A form that comes back with errors already has the spare rows that it was sent with.
  const hasSpares = indexes.length > 0 && outer.state!.errors.length > 0;
  const next = BigInt(indexes.at(-1) ?? -1) + 1n;
  const spares = Array.from({ length: hasSpares ? 0 : spare }, (_, i) => `${next + BigInt(i)}`);
  return [...indexes, ...spares].map((index) => ({ ...outer, prefix: [...path, index] }));
}

/** Text as part of an id. Different names give different ids, and none holds "--". */
export function toId(parts: readonly string[]): string {
  return parts
    .map((part) => part.replace(/[^A-Za-z\d]/g, (char) => `_${char.charCodeAt(0).toString(36)}_`))
    .join("-");
}
