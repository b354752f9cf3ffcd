import { createRequire } from "node:module";
import { type Layer, Router } from "@koa/router";
import { readFrames } from "../dev/frames.ts";
import { type Place, toPlace } from "./place.ts";

/** One call that added a route to a router. */
export interface Declaration {
  readonly router: Router;
  readonly layer: Layer;
  readonly place: Place;
}

export interface Declarations {
  readonly all: readonly Declaration[];
  /** Also for the copy that nesting makes of a layer. */
  of(layer: Layer): Declaration | undefined;
}

/** A layer option, because nesting copies those. */
const DECLARATION = "waymarkDeclaration";

/** Notes where each route is declared from now on. Typed and plain routers all go through `register`. */
export function recordDeclarations(): Declarations {
  const all: Declaration[] = [];
  const ofCommonJs = (createRequire(import.meta.url)("@koa/router") as { Router: typeof Router }).Router;
  Error.stackTraceLimit = 30;
  for (const { prototype } of new Set([Router, ofCommonJs])) {
    const { register } = prototype;
    prototype.register = function (this: Router, ...args: Parameters<Router["register"]>) {
      const layer = register.apply(this, args) as Layer;
      // For a list of paths it calls itself, and gives the router.
      if (layer.methods?.length && !Array.isArray(args[0])) {
        const frame = readFrames(new Error().stack!).find(({ isOwn }) => isOwn);
        const declaration = { router: this, layer, place: frame ? toPlace(frame.file, frame.line) : {} };
        all.push((layer.opts[DECLARATION] = declaration));
      }
      return layer;
    };
  }
  return { all, of: (layer) => layer.opts[DECLARATION] as Declaration | undefined };
}
