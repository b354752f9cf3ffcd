import type { WaymarkRequest } from "./request.ts";

/** A value that one feature keeps for each request. */
export interface PerRequest<Value> {
  get(request: WaymarkRequest): Value | undefined;
  set(request: WaymarkRequest, value: Value): Value;
}

/**
 * Declares such a value, at the top of the feature's own file. It is stored on the request, under a symbol that is
 * registered by name, because a dev server can load this package twice.
 */
export function perRequest<Value>(name: string): PerRequest<Value> {
  const key = Symbol.for(`koa-waymark.${name}`);
  type Holder = { [key]?: Value };
  return {
    get: (request) => (request as Holder)[key],
    set: (request, value) => ((request as Holder)[key] = value),
  };
}
