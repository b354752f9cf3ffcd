import type { RenderScope } from "../../render/scope.ts";
import { WaymarkError } from "../../base/errors.ts";
import { idSelector } from "../../clients/htmx.ts";
import { searchOf } from "../../links/create-links.ts";
import type { LinkOptions, UnnamedTarget } from "../../links/link-types.ts";
import { toHash } from "../../links/query.ts";
import { startTag } from "../../base/markup.ts";
import { describe, type Route } from "../../routes/route.ts";
import { randomToken } from "../../base/random-token.ts";
import type { FormState } from "../../forms/form-types.ts";
import { METHOD_KEY } from "../../request/method-override.ts";
import { newScope, type FormScope } from "./scope.ts";
import { renderingOf } from "../../render/rendering.ts";

export interface FormAttributes extends Pick<LinkOptions, "query" | "hash" | "signedFor"> {
  /** What the form's `blank()`, `filled()` or `read()` gave. A form without fields needs none. */
  form?: FormState;
  /** Only for a route with several methods. By default the first of POST, PUT, PATCH, DELETE and GET that it has. */
  method?: Method | Lowercase<Method>;
  /** The id of the page's fragment that htmx and Turbo put the answer into. */
  fragment?: string;
  /** Checks each field on the server when the user has changed and left it. */
  validate?: boolean;
  /** `false` leaves out the list of errors at the top, so that `<way-summary>` can stand elsewhere. */
  summary?: boolean;
}

type Method = (typeof METHODS)[number];

const METHODS = ["POST", "PUT", "PATCH", "DELETE", "GET"] as const;

const formCounts = new WeakMap<RenderScope, number>();

/** The opening tag of `<way-form>`, and the scope of its body. */
export function openForm(
  $global: object,
  attributes: FormAttributes & {
    to: string | UnnamedTarget;
    params?: object;
    id?: unknown;
    content?: unknown;
  },
): { html: string; scope: FormScope } {
  const {
    form,
    to,
    params,
    query,
    hash,
    signedFor,
    method: given,
    fragment,
    validate,
    summary: _,
    content: __,
    ...spare
  } = attributes;
  const render = renderingOf($global).scope;
  const method = methodFor(render.site.resolver.find(to).route, given);
  const path = render.links.pathTo(to, params);
  const search = searchOf(render.site.linkSettings, path, { query, signedFor });
  const scope = newScope(
    render,
    form,
    spare.id ? `${spare.id}` : ownId(render),
    validate && form !== undefined,
  );

  // A browser replaces the query of a GET form's action with the fields.
  const isGet = method === "GET";
  const carried = isGet ? [...new URLSearchParams(search)] : [];
  const override = isGet || method === "POST" ? "" : `${search ? "&" : "?"}${METHOD_KEY}=${method}`;
  const url = render.prefix + path + (isGet ? "" : search) + override;
  const own = {
    method: isGet ? "get" : "post",
    action: url + toHash(hash),
    enctype: !isGet && scope.state?.outline.hasFile && "multipart/form-data",
    "data-way-validate": scope.validates,
    ...(fragment && {
      [isGet ? "hx-get" : "hx-post"]: url,
      "hx-target": idSelector(fragment),
      "hx-swap": "innerHTML",
      "data-turbo-frame": fragment,
    }),
  };
  const hidden = carried.map(([name, value]) => startTag("input", { type: "hidden", name, value }));
  return { html: startTag("form", own, spare) + hidden.join(""), scope };
}

function methodFor(route: Route, given: string | undefined): Method {
  const method = METHODS.find(
    (each) => route.methods.includes(each) && each === (given?.toUpperCase() ?? each),
  );
  if (method) return method;
  throw new WaymarkError(
    "invalid-form",
    `A form cannot send ${given?.toUpperCase() ?? "any of its methods"} to ${describe(route)}.`,
  );
}

function ownId(render: RenderScope): string {
  // Swapped markup joins a page whose ids this answer does not know.
  if (render.viewer && render.viewer.client.kind !== "plain") return `form${randomToken(4, "hex")}`;
  const count = (formCounts.get(render) ?? 0) + 1;
  formCounts.set(render, count);
  return `form${count}`;
}
