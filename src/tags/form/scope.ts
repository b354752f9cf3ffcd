import { AsyncLocalStorage } from "node:async_hooks";
import { quote } from "../../base/error-wording.ts";
import { WaymarkError } from "../../base/errors.ts";
import type { FormState } from "../../forms/form-types.ts";
import { toPath } from "../../forms/names.ts";
import { shapeAt } from "../../forms/shapes/look-up.ts";
import { Filled } from "../../forms/state.ts";
import type { DeclaredQuery } from "../../links/declared-query.ts";
import { wrapBody } from "../../marko/wrap-body.ts";
import { renderingOf } from "../../render/rendering.ts";
import type { RenderScope } from "../../render/scope.ts";

/** What the tags inside a form know about it. */
export interface FormScope {
  readonly render: RenderScope;
  /** Absent for a form without a schema. */
  readonly state: Filled | undefined;
  /** Starts the id of each field. */
  readonly id: string;
  /** Stands before each field's name. */
  readonly prefix: readonly string[];
  /** The path of the nearest row of `<way-rows>`. */
  readonly row?: readonly string[];
  readonly validates: boolean;
  /** Whether the fields are known to go into a query. */
  readonly isGet: boolean;
  /** The typed query that may read them. */
  readonly declaredQuery: () => DeclaredQuery | undefined;
  /** Whether the form comes back with errors or redrawn, and so chooses by itself where the focus goes. */
  readonly isBack: boolean;
  /** The keys of what may be written only once. */
  readonly written: Set<string>;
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
  own: Pick<FormScope, "validates" | "isGet" | "declaredQuery">,
): FormScope {
  if (form !== undefined && !(form instanceof Filled)) {
    throw new WaymarkError(
      "invalid-form",
      `The attribute "form" takes what a form's blank(), filled() or awaited read() gives, but got ${quote(form)}.`,
    );
  }
  const isBack = form !== undefined && (form.errors.length > 0 || form.redraw !== undefined);
  return { render, state: form, id, prefix: [], ...own, isBack, written: new Set(), fields: new Map() };
}

/** The scope of `<way-fields>`. */
export function partScope(
  $global: object,
  { form, id, prefix = "" }: { form?: FormState; id?: string; prefix?: string },
): FormScope {
  const render = renderingOf($global).scope;
  // The form around these fields is not rendered. If it is a filter, it sends to the page that is.
  const own = { validates: false, isGet: false, declaredQuery: () => render.viewer?.declaredQuery };
  const outer = form ? newScope(render, form, id ?? "form", own) : scopeOf($global, "way-fields");
  return { ...outer, prefix: pathIn(outer, prefix) };
}

/** The path of a field that is named inside this scope. */
export function pathIn({ state, prefix }: FormScope, name: string): string[] {
  return [...prefix, ...toPath(name, shapeAt(state?.outline.shape, prefix))];
}

/** True only the first time that a form asks with this key. */
export function isFirst({ written }: FormScope, key: string): boolean {
  return written.size < written.add(key).size;
}

/** Whether a control at this path is the one to have the focus after a redraw. */
export function takesFocus(scope: FormScope, path: readonly string[]): boolean {
  const focus = scope.state?.redraw?.focus;
  return focus !== undefined && focus.every((key, i) => key === path[i]) && isFirst(scope, "focus");
}

/** Text as part of an id. Different names give different ids, and none holds "--". */
export function toId(parts: readonly string[]): string {
  return parts
    .map((part) => part.replace(/[^A-Za-z\d]/g, (char) => `_${char.charCodeAt(0).toString(36)}_`))
    .join("-");
}
