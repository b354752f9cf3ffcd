// Runs in the app's process. Vite stays in the command's, so a restart compiles only what was edited.
import { enableCompileCache } from "node:module";
import type { DevEnvironment, HotPayload } from "vite";
import { viteBridge } from "../../dev/vite-bridge.ts";
import { AppModules } from "./app-modules.ts";
import { connect } from "./calls.ts";
import { forwardToVite } from "./forward-assets.ts";
import { type AppCalls, type CommandCalls, type Failure, toFailure } from "./protocol.ts";

type FetchArguments = Parameters<DevEnvironment["fetchModule"]>;

const bridge = viteBridge();
let endHold: (() => void) | undefined;

const call = connect<CommandCalls>(process, {
  start(entry, assetPort) {
    // The app should see the arguments of a normal start.
    process.argv.splice(1, Infinity, entry);
    bridge.isServing = true;
    bridge.assetServer = async () => forwardToVite(assetPort);
    return modules.run(entry).then(() => undefined, report);
  },
  hold() {
    bridge.edit ??= new Promise((resolve) => (endHold = resolve));
  },
  swap(edit) {
    return modules.swap(edit).then((isSwapped) => (isSwapped ? undefined : "restart"), report);
  },
  release(outcome) {
    bridge.compileErrors.clear();
    if (outcome === "replaced") bridge.isReplaced = true;
    else if (outcome) bridge.compileErrors.set("edit", Object.assign(new Error(), outcome));
    bridge.edit = undefined;
    endHold?.();
  },
} satisfies AppCalls);

const modules: AppModules = new AppModules({
  invoke: async (payload) =>
    isForLoadedModule(payload) ? { result: { cache: true } } : call("invoke", payload),
});
// Each restart loads the same packages again.
enableCompileCache();
void call("ready");

/** The runner asks again at each import of a module. `runModulesOnce` would only answer that it is still good. */
function isForLoadedModule(payload: HotPayload): boolean {
  const asked = payload.type === "custom" ? (payload.data as { name?: string; data?: FetchArguments }) : {};
  return asked.name === "fetchModule" && asked.data?.[2]?.cached === true;
}

function report(error: unknown): Failure {
  const failure = toFailure(error);
  // A compiler's stack runs to hundreds of lines, none of them the app's.
  console.error(failure.plugin ? failure.message : error);
  return failure;
}
