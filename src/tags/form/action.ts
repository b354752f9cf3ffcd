import { WaymarkError } from "../../base/errors.ts";
import type { MaybeAsync } from "../../base/maybe-async.ts";
import type { AnyLinkOptions, UnnamedTarget } from "../../links/link-types.ts";
import type { RenderScope } from "../../render/scope.ts";
import { METHOD_KEY } from "../../request/method-override.ts";
import { describe, type Route } from "../../routes/route.ts";

const METHODS = ["POST", "PUT", "PATCH", "DELETE", "GET"] as const;

type Method = (typeof METHODS)[number];

/** What `<way-form>` and `<way-button>` say about the route that they send to, beside its name and parameters. */
export interface ActionAttributes extends Pick<AnyLinkOptions, "hash" | "signedFor"> {
  /** Only for a route with several methods. By default the first of POST, PUT, PATCH, DELETE and GET that it has. */
  method?: Method | Lowercase<Method>;
  /** Leaves the tag out unless the route's guards would let this user in. */
  ifAllowed?: boolean;
}

export interface ActionTarget extends ActionAttributes, Pick<AnyLinkOptions, "query"> {
  to: string | UnnamedTarget;
  params?: object;
}

export interface Action {
  readonly url: string;
  readonly isGet: boolean;
  /** The query of a GET, which has to go into hidden fields: a browser replaces an action's query with the fields. */
  readonly carried: readonly [name: string, value: string][];
}

/** @throws WaymarkError if the route has no such method. */
export function actionOf(
  render: RenderScope,
  { to, params, query, signedFor, method: given }: ActionTarget,
): Action {
  const method = methodFor(render.site.resolver.find(to).route, given);
  const { path, search } = render.links.addressOf(to, params, { query, signedFor });
  const url = render.prefix + path;
  if (method === "GET") return { url, isGet: true, carried: [...new URLSearchParams(search)] };
  const override = method === "POST" ? "" : `${search ? "&" : "?"}${METHOD_KEY}=${method}`;
  return { url: url + search + override, isGet: false, carried: [] };
}

/** Whether the tag is shown. */
export function isOffered(render: RenderScope, tag: string, target: ActionTarget): MaybeAsync<boolean> {
  const { to, params, query, signedFor, ifAllowed } = target;
  return !ifAllowed || render.links.allowsNow(to, params, { query, signedFor }, `<${tag} ifAllowed>`);
}

/** @throws WaymarkError if the route has no such method. */
export function methodFor(route: Route, given: string | undefined): Method {
  const method = METHODS.find(
    (each) => route.methods.includes(each) && each === (given?.toUpperCase() ?? each),
  );
  if (method) return method;
  throw new WaymarkError(
    "invalid-form",
    `A form cannot send ${given?.toUpperCase() ?? "any of its methods"} to ${describe(route)}.`,
  );
}
