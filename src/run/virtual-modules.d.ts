/** Written by the Vite plugin: @marko/run keeps no list of its routes at run time. */
declare module "virtual:waymark/file-routes" {
  import type { Invoke, Match } from "@marko/run";

  export const routes: { path: string; methods: string[] }[];
  export const match: Match;
  export const invoke: Invoke;
}
