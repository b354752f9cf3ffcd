import type { DevEnvironment } from "vite";

/**
 * Keeps an environment's runners from running a module a second time, unless they have dropped it themselves.
 *
 * Vite runs a module again when its compiled form is out of date. @marko/vite marks a tag as out of date when a
 * handler imports it too, and with it every module above, so an app would start with two copies of those.
 */
export function runModulesOnce(environment: DevEnvironment): void {
  const fetchModule = environment.fetchModule.bind(environment);
  environment.fetchModule = async (id, importer, options) => {
    if (options?.cached) return { cache: true };
    const result = await fetchModule(id, importer, options);
    return "invalidate" in result ? { ...result, invalidate: false } : result;
  };
}
