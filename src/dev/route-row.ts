import type { GuardPlacement } from "../guards/placement.ts";
import { declaredMethods, type Route } from "../routes/route.ts";

/** A route as the command line and the inspector list it. */
export interface RouteRow {
  readonly methods: string[];
  readonly path: string;
  readonly name: string | undefined;
  readonly guards: string[];
}

export function toRow(placement: GuardPlacement, route: Route): RouteRow {
  return {
    methods: declaredMethods(route),
    path: route.path,
    name: route.name,
    guards: placement.rulesOn(route).map(({ name }) => name),
  };
}
