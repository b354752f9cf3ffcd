import { quote } from "../../base/error-wording.ts";
import { WaymarkError } from "../../base/errors.ts";
import { startTag } from "../../base/markup.ts";
import { after, type MaybeAsync } from "../../base/maybe-async.ts";
import { randomToken } from "../../base/random-token.ts";
import type { FormState } from "../../forms/form-types.ts";
import { DeclaredQuery } from "../../links/declared-query.ts";
import { toHash } from "../../links/query.ts";
import { type Rendering, renderingOf } from "../../render/rendering.ts";
import type { RenderScope } from "../../render/scope.ts";
import { type SendingAttributes, sendingAttributes } from "../sending.ts";
import { type ActionAttributes, actionOf, type ActionTarget, isOffered, methodFor } from "./action.ts";
import { type FormScope, newScope } from "./scope.ts";

export interface FormAttributes extends ActionAttributes, SendingAttributes {
  /** What the form's `blank()`, `filled()` or `read()` gave. A form without fields needs none. */
  form?: FormState;
  /** Sends the form when the user pauses in typing ("input"), or has made a choice ("change"). */
  sendOn?: "input" | "change";
  /** Checks each field on the server when the user has changed and left it. */
  validate?: boolean;
  /** `false` leaves out the list of errors at the top, so that `<way-summary>` can stand elsewhere. */
  summary?: boolean;
}

type Given = FormAttributes & ActionTarget & { id?: unknown; content?: Marko.Body };

export interface OpenForm {
  /** The opening tag, and any hidden fields. */
  readonly html: string;
  readonly scope: FormScope;
  readonly hasSummary: boolean;
  readonly content: Marko.Body | undefined;
}

const formCounts = new WeakMap<RenderScope, number>();

/** What `<way-form>` renders, or undefined if `ifAllowed` leaves it out. */
export function openForm($global: object, attributes: Given): MaybeAsync<OpenForm | undefined> {
  const rendering = renderingOf($global);
  const { form, validate, summary, content, id } = attributes;
  const { route } = rendering.scope.site.resolver.find(attributes.to);
  const isGet = methodFor(route, attributes.method) === "GET";
  // Made before the guards are asked, so that ids do not depend on which guard is quicker.
  const ownScope = newScope(rendering.scope, form, id ? `${id}` : ownId(rendering.scope), {
    validates: Boolean(validate) && form !== undefined,
    isGet,
    declaredQuery: () => (isGet ? DeclaredQuery.of(route) : undefined),
  });
  const html = formStart(rendering, "way-form", attributes, ownScope);
  return after(isOffered(rendering.scope, "way-form", attributes), (isShown) =>
    isShown ? { html, scope: ownScope, hasSummary: summary !== false, content } : undefined,
  );
}

/** The opening tag of a form, and its hidden fields. `scope` is absent for the form around a `<way-button>`. */
export function formStart(rendering: Rendering, tag: string, attributes: Given, scope?: FormScope): string {
  const { hash, sendOn, swap, history, confirm, boost } = attributes;
  const { url, isGet, carried } = actionOf(rendering.scope, attributes);
  const fragment = attributes.fragment ?? (boost === false ? undefined : dialogAround(rendering));
  if (sendOn !== undefined && sendOn !== "input" && sendOn !== "change")
    throw new WaymarkError("invalid-attribute", `"sendOn" is ${quote(sendOn)}. Give "input" or "change".`);
  const sender = { tag, url, isGet, replacesHistory: sendOn === "input" };
  const own = {
    method: isGet ? "get" : "post",
    action: url + toHash(hash),
    enctype: !isGet && scope?.state?.outline.hasFile && "multipart/form-data",
    "data-way-validate": scope?.validates,
    ...sendingAttributes(sender, { fragment, swap, history, confirm, boost }),
    "data-turbo-frame": fragment || undefined,
    "data-way-send": sendOn,
  };
  const hidden = carried.map(([name, value]) => startTag("input", { type: "hidden", name, value }));
  return startTag("form", own, spareOf(attributes)) + hidden.join("");
}

const OWN: Readonly<Record<Exclude<keyof Given, "id">, true>> = {
  to: true,
  params: true,
  query: true,
  hash: true,
  signedFor: true,
  method: true,
  ifAllowed: true,
  fragment: true,
  swap: true,
  history: true,
  confirm: true,
  boost: true,
  form: true,
  sendOn: true,
  validate: true,
  summary: true,
  content: true,
};

/** The attributes that are the element's own. */
export function spareOf(attributes: object): object {
  return Object.fromEntries(Object.entries(attributes).filter(([name]) => !Object.hasOwn(OWN, name)));
}

/** A form in a dialog is answered there, so that its errors stay inside. */
function dialogAround({ scope, slots }: Rendering): string | undefined {
  const client = scope.viewer?.client;
  return client?.isDialog && client.target && slots?.isInside(client.target) ? client.target : undefined;
}

function ownId(render: RenderScope): string {
  // Swapped markup joins a page whose ids this answer does not know.
  if (render.viewer && render.viewer.client.kind !== "plain") return `form${randomToken(4, "hex")}`;
  const count = (formCounts.get(render) ?? 0) + 1;
  formCounts.set(render, count);
  return `form${count}`;
}
