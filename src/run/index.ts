import type { ViewGlobals } from "../views/view-types.ts";

export { assets } from "./assets.ts";
export { fileRoutes, type FileRoutesOptions } from "./file-routes.ts";

// Where @marko/run is present, `$global` has the type of its context.
declare module "@marko/run" {
  interface Context extends ViewGlobals {}
}
