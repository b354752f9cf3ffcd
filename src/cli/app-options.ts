/** The options of the commands that load the app, for `parseArgs`. */
export const APP_OPTIONS = {
  entry: { type: "string", short: "e" },
  config: { type: "string", short: "c" },
  json: { type: "boolean" },
} as const;

export const APP_USAGE = `  -e, --entry FILE     The module that starts the app. By default the one in package.json's
                       scripts, or else server, app or index, here or in src/
  -c, --config FILE    The Vite config. By default the nearest to the entry that sets up Marko
      --json           Print JSON`;
