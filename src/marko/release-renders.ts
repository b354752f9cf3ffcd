import type { Plugin } from "vite";

const ASSIGNED_AT_ONCE = "onNext = boundary.onNext = (write) => {";
const FIRST_CALL = "return onNext(), boundary;";

const DOES_NOT_FIT =
  "Waymark's speed-up for Marko's server runtime does not fit the installed version of Marko, and was left out. " +
  "The build works, but may serve up to a third fewer pages a second. Update koa-waymark, or use marko 6.3.15.";

/**
 * Lets a finished render be collected as the young garbage that it is.
 *
 * V8 puts a function that is written straight into a property into its old generation. Marko does that once for each
 * render, and the function holds the whole request. V8 then concludes that requests live long, which costs about a
 * third of a server's throughput. So the build assigns it in two steps. If Marko's source has changed there, the
 * build leaves it as it is, and warns.
 */
export function releaseRenders(): Plugin {
  let usesMarko = false;
  let isPatched = false;
  return {
    name: "waymark:release-renders",
    apply: "build",
    applyToEnvironment: ({ config }) => config.consumer === "server",
    config: () => ({ ssr: { noExternal: ["marko"] } }),
    transform: {
      // Every file of the package, so that a runtime which has moved is noticed too.
      filter: { id: /[/\\]node_modules[/\\]marko[/\\]/ },
      handler(code, id) {
        // A debug build is not meant to be fast.
        if (/[/\\]dist[/\\]debug[/\\]/.test(id)) return undefined;
        usesMarko = true;
        if (!code.includes(ASSIGNED_AT_ONCE) || !code.includes(FIRST_CALL)) return undefined;
        isPatched = true;
        const changed = code
          .replace(ASSIGNED_AT_ONCE, "onNext = (write) => {")
          .replace(FIRST_CALL, `boundary.onNext = onNext; ${FIRST_CALL}`);
        // Every line stays where it was.
        return { code: changed, map: null };
      },
    },
    buildEnd(error) {
      if (!error && usesMarko && !isPatched) this.warn(DOES_NOT_FIT);
    },
  };
}
