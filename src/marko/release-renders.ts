import type { Plugin } from "vite";

const ASSIGNED_AT_ONCE = "onNext = boundary.onNext = (write) => {";
const FIRST_CALL = "return onNext(), boundary;";

/**
 * Lets a finished render be collected as the young garbage that it is.
 *
 * V8 puts a function that is written straight into a property into its old generation. Marko does that once for each
 * render, and the function holds the whole request. V8 then concludes that requests live long, which costs about a
 * third of a server's throughput. So the build assigns it in two steps. Any other Marko source is left as it is.
 */
export function releaseRenders(): Plugin {
  return {
    name: "waymark:release-renders",
    apply: "build",
    config: () => ({ ssr: { noExternal: ["marko"] } }),
    transform: {
      filter: { id: /[/\\]marko[/\\]dist[/\\]html\.mjs$/ },
      handler(code) {
        if (!code.includes(ASSIGNED_AT_ONCE) || !code.includes(FIRST_CALL)) return undefined;
        const changed = code
          .replace(ASSIGNED_AT_ONCE, "onNext = (write) => {")
          .replace(FIRST_CALL, `boundary.onNext = onNext; ${FIRST_CALL}`);
        // Every line stays where it was.
        return { code: changed, map: null };
      },
    },
  };
}
