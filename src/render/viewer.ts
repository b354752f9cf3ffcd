import { WaymarkError } from "../base/errors.ts";
import type { MaybeAsync } from "../base/maybe-async.ts";
import type { RequestClient } from "../clients/client.ts";
import type { Guard } from "../guards/guard.ts";
import type { Address } from "../links/create-links.ts";
import type { DeclaredQuery } from "../links/declared-query.ts";
import type { Menu } from "../menus/menu-types.ts";
import type { Route } from "../routes/route.ts";

/** Who will see a render, and on which page. Only a request has one. */
export interface Viewer {
  readonly client: RequestClient;
  readonly menu: Menu;
  /** What the client asked for, which a forward does not change. */
  readonly address: Address;
  /** The query that the route at that address declares. */
  readonly declaredQuery: DeclaredQuery | undefined;
  /** The page that the markup will be seen on. */
  readonly page: Address;
  /** That page's URL, with the prefix. */
  readonly pageUrl: string;
  /** Whether the route's guards would let this viewer in at an address, by default on the host of the request. */
  mayEnter(route: Route, address: Address, host?: string): MaybeAsync<boolean>;
  /** Whether a guard lets this viewer in, judged by the parameters of the route that answers. */
  passes(guard: Guard): MaybeAsync<boolean>;
  /** Starts the app's own work with the parameters and the URL of that route, even if routing has ended. */
  onRoute<Result>(work: () => Result): Result;
}

/** @throws WaymarkError that names the asker, outside a request. */
export function viewerOf({ viewer }: { readonly viewer: Viewer | undefined }, asker: string): Viewer {
  if (viewer) return viewer;
  throw needsRequest(asker);
}

export function needsRequest(
  asker: string,
  advice = "Leave it out of this view, or answer with ctx.view().",
): WaymarkError {
  return new WaymarkError("outside-waymark", `${asker} needs a request, and a renderer has none. ${advice}`);
}
