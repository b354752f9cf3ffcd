import type { Plugin } from "vite";

/** How Marko's debug runtime ends a render for a value that it cannot send. */
const ABORTS = /err\.stack = void 0;(\s*)state\.boundary\.abort\(err\);/;

const ADVICE =
  ", so the browser does not get it. That does no harm if only the server reads it. " +
  "If an event handler or state needs it, work out the URL, text or plain data in a <const> or in the handler, " +
  "and let the browser's code read that.";

/**
 * Lets a template render in development and in tests if it renders when built.
 *
 * Marko sends the browser each value that it might read there, such as those that a `<define>` uses. A build leaves
 * out a value that cannot be sent: `links`, `t`, a function, or an instance of a class. The debug runtime fails the
 * render instead. This makes it leave the value out too, and warn once for each place.
 */
export function warnOfUnsentValues(): Plugin {
  return {
    name: "waymark:unsent-values",
    apply: "serve",
    applyToEnvironment: ({ config }) => config.consumer === "server",
    config: () => ({ ssr: { noExternal: ["marko"] } }),
    transform: {
      filter: { id: /[/\\]node_modules[/\\]marko[/\\]dist[/\\]debug[/\\]html\.mjs/ },
      handler(code) {
        const warn = `warned.has(message) || (warned.add(message), console.warn(message + ${JSON.stringify(ADVICE)}));`;
        // Every line stays where it was.
        return { code: `${code.replace(ABORTS, `$1${warn}`)}\nconst warned = new Set();`, map: null };
      },
    },
  };
}
