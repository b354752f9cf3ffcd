import { createRequire } from "node:module";
import { type Layer, Router } from "@koa/router";
import type { Route } from "../route.ts";
import { readLayer } from "./layers.ts";

/** A layer option, because nesting copies those. */
const NOTE = "waymarkNote";

/**
 * Calls `noteFor` whenever any router gets a route from now on. Gives a function that finds the note again,
 * also for the copy that nesting makes. Typed and plain routers all go through `register`.
 */
export function watchRoutes<Note>(noteFor: (route: Route) => Note): (route: Route) => Note | undefined {
  const ofCommonJs = (createRequire(import.meta.url)("@koa/router") as { Router: typeof Router }).Router;
  for (const { prototype } of new Set([Router, ofCommonJs])) {
    const { register } = prototype;
    prototype.register = function (this: Router, ...args: Parameters<Router["register"]>) {
      const layer = register.apply(this, args) as Layer;
      // For a list of paths it calls itself, and gives the router.
      if (layer.methods?.length && !Array.isArray(args[0]))
        layer.opts[NOTE] = noteFor(readLayer(this, layer, 0));
      return layer;
    };
  }
  return ({ layer }) => layer.opts[NOTE] as Note | undefined;
}
