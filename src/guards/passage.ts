import { reaches } from "../routes/cover.ts";
import { isMiddleware, type Params, type Route } from "../routes/route.ts";
import { type Check, type Rule, toTarget } from "./rule.ts";

/** A guard that was given to `router.use()`. */
export interface RouterGuard {
  readonly layer: Route;
  readonly rule: Rule;
  /** The values that the guard's own path names. */
  ownParams(path: string): Params;
}

/**
 * One request's way through one router: what each guard in `router.use()` has to judge. Such a guard sees
 * `ctx.params` as they are at its place, and the route behind it fills in the names that are missing there.
 */
export class Passage {
  readonly #path: string;
  readonly #routes: readonly Route[];
  readonly #seen = new Map<RouterGuard, Params>();
  /** The guards of nested routers that the request passed by, because none of their routes matched. */
  readonly #waived: { layer: Route; check: Check }[] = [];

  constructor(path: string, matched: readonly Route[]) {
    this.#path = path;
    this.#routes = matched.filter((layer) => !isMiddleware(layer));
  }

  /** The check where the guard stands. There is none if the request is only passing a nested router. */
  checkAt(guard: RouterGuard, params: Params, search: string): Check | undefined {
    const { layer } = guard;
    this.#seen.set(guard, { ...guard.ownParams(this.#path), ...params });
    const route = this.#routes.find((each) => reaches(layer, each));
    const check = this.checkBefore(route, guard, search);
    if (route || layer.nestings.length === 0) return check;
    this.#waived.push({ layer, check });
  }

  /** The check in front of a route that the guard covers. The router may have skipped the guard's own place. */
  checkBefore(route: Route | undefined, guard: RouterGuard, search: string): Check {
    const seen = this.#seen.get(guard) ?? guard.ownParams(this.#path);
    return checkOn(route, guard.rule, { ...route?.params(this.#path), ...seen }, this.#path, search);
  }

  /** The checks that were passed by, and that stand in front of this middleware in its own router. */
  waivedBefore(middleware: Route): Check[] {
    return this.#waived.filter(({ layer }) => reaches(layer, middleware)).map(({ check }) => check);
  }
}

export function checkOn(
  route: Route | undefined,
  rule: Rule,
  params: Params,
  path: string,
  search: string,
): Check {
  return { rule, target: toTarget(params, path, search, route?.paramNames) };
}
