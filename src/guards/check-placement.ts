import { WaymarkError } from "../base/errors.ts";
import { asRouter, isParamLoader, readLayers } from "../routes/koa-router/layers.ts";
import { type AnyRouter, describe, type Route } from "../routes/route.ts";
import type { GuardPlacement } from "./placement.ts";
import { ruleOf } from "./rule.ts";

/** Stops the start-up for routes that are not guarded, or only seem to be. */
export function checkPlacement(placement: GuardPlacement, exempt: readonly AnyRouter[]): void {
  const unguarded = placement.unguarded(exempt);
  if (unguarded.length > 0) {
    throw new WaymarkError(
      "unguarded-route",
      `${unguarded.length === 1 ? "This route names" : "These routes name"} no guard:\n${listed(unguarded)}\n` +
        `Put a guard before the handler, or \`anyone\` if the route is open. ` +
        `To adopt a router later, list it in the option "unchecked".${adviceOnCopies(unguarded, exempt)}`,
    );
  }
  const late = placement.table.routes.filter(endsInGuard);
  if (late.length > 0) {
    throw new WaymarkError(
      "misplaced-guard",
      `A guard stands last here, where it protects nothing:\n${listed(late)}\nGive the route a handler in handle(), or put one after the guards.`,
    );
  }
}

/** Only an unnamed route that is nothing but guards may end in one: it guards the routes after it. */
export function endsInGuard({ name, handler, stack }: Route): boolean {
  const isOnlyGuards = stack.every((step) => ruleOf(step) !== undefined || isParamLoader(step));
  return ruleOf(handler) !== undefined && (name !== undefined || !isOnlyGuards);
}

function adviceOnCopies(unguarded: readonly Route[], exempt: readonly AnyRouter[]): string {
  const unnamed = exempt
    .flatMap((router) => readLayers(asRouter(router)))
    .filter(({ name }) => name === undefined);
  if (!unguarded.some((route) => unnamed.some(({ handler }) => handler === route.handler))) return "";
  return `\nAn unnamed route of an "unchecked" router has the same handler. If this is a mounted copy of it, give that route a name.`;
}

function listed(routes: readonly Route[]): string {
  return routes.map((route) => `  ${describe(route)}`).join("\n");
}
