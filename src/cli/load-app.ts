import { subscribe } from "node:diagnostics_channel";
import { once } from "node:events";
import Module from "node:module";
import { Server } from "node:net";
import { pathToFileURL } from "node:url";
import type { Next } from "koa";
import type { WaymarkOptions } from "../app/options.ts";
import { INSPECTOR } from "../app/waymark.ts";
import { readFrames } from "../dev/frames.ts";
import { FORM_INSPECTOR } from "../forms/form.ts";
import type { Shape } from "../forms/shapes/shape.ts";
import { GuardPlacement } from "../guards/placement.ts";
import { Resolver } from "../links/resolver.ts";
import { RouteTable } from "../routes/table.ts";
import { type AppVite, startVite } from "./app-vite.ts";
import { CommandError } from "./command.ts";
import { type Declarations, recordDeclarations } from "./declarations.ts";
import type { AppFiles } from "./find-app.ts";

/** One call of `waymark()`, unchecked. */
export interface Setup {
  readonly options: WaymarkOptions;
  readonly table: RouteTable;
  readonly resolver: Resolver;
  readonly placement: GuardPlacement;
}

/** One call of `form()` that ran as the app loaded. */
export interface DeclaredForm {
  readonly shape: Shape;
  readonly file: string | undefined;
  readonly line: number | undefined;
}

export interface LoadedApp extends AppFiles {
  readonly setups: readonly Setup[];
  readonly declarations: Declarations;
  readonly forms: readonly DeclaredForm[];
  readonly vite: AppVite | undefined;
}

/**
 * Runs the app's entry, with a `waymark()` that only takes note and servers that never listen.
 * `onModule` is called once for each module that is loaded.
 */
export async function loadApp(app: AppFiles, onModule: () => void): Promise<LoadedApp> {
  process.setSourceMapsEnabled(true);
  // An app that is stuck may ask for the same module again and again.
  const modules = new Set<unknown>();
  const note = (id: unknown): void => {
    if (!modules.has(id)) onModule();
    modules.add(id);
  };
  subscribe("tracing:module.require:start", (call) => note((call as { id: string }).id));
  subscribe("tracing:module.import:start", (call) => note((call as { url: string }).url));
  const vite = app.viteConfig ? await startVite(app, note) : undefined;
  const load = vite?.load ?? loadInNode;
  const declarations = recordDeclarations();
  const forms = recordForms();
  const setups: Setup[] = [];
  const called = Promise.withResolvers<void>();
  const listening = Promise.withResolvers<void>();

  Reflect.set(globalThis, INSPECTOR, (options: WaymarkOptions) => {
    const table = new RouteTable(options?.routers);
    const resolver = new Resolver(table, { allowsClashes: true });
    setups.push({
      options,
      table,
      resolver,
      placement: new GuardPlacement(table, [options.use ?? []].flat()),
    });
    // A start-up function that nobody awaits gets a turn for its other calls.
    setImmediate(called.resolve);
    return (_: unknown, next: Next) => next();
  });
  Server.prototype.listen = function (this: Server) {
    // An entry that waits for its server would never finish loading.
    if (setups.length > 0) setImmediate(listening.resolve);
    return this;
  };

  const loaded = load(app.entry).then(() => called.promise);
  await Promise.race([loaded, listening.promise, once(process, "beforeExit")]);
  if (setups.length > 0) return { ...app, setups, declarations, forms, vite };
  throw new CommandError("It never called waymark(). Name the module that does, with --entry.");
}

async function loadInNode(entry: string): Promise<unknown> {
  // Many servers start only as the main module. This runs it as that, and the import waits for it.
  Module.runMain(entry);
  return import(pathToFileURL(entry).href);
}

function recordForms(): DeclaredForm[] {
  const forms: DeclaredForm[] = [];
  Reflect.set(globalThis, FORM_INSPECTOR, (shape: Shape) => {
    const frame = readFrames(new Error().stack!).find(({ isOwn }) => isOwn);
    forms.push({ shape, file: frame?.file, line: frame?.line });
  });
  return forms;
}
