// What the command and the app's process ask of each other.
import type { ServerResponse } from "node:http";
import type { HotPayload } from "vite";

/** Files that were saved, and the ids of the server's modules that are out of date because of them. */
export interface Edit {
  readonly files: string[];
  readonly ids: string[];
}

/** An error as data. Vite adds the other members to an error in compiling, and the error page reads them. */
export type Failure = Pick<Error, "name" | "message" | "stack"> &
  Partial<Record<"plugin" | "id" | "label" | "loc", unknown>>;

export type CommandCalls = {
  /** Says that the process listens for calls. */
  ready(): void;
  /** Passes a request of Vite's module runner on to Vite. */
  invoke(payload: HotPayload): Promise<{ result: unknown } | { error: unknown }>;
};

export type AppCalls = {
  /** Runs the entry. Vite serves the browser's files at `assetPort`. */
  start(entry: string, assetPort: number): Promise<Failure | undefined>;
  /** Makes requests wait until `release`. */
  hold(): void;
  /** Loads an edit into the running app, or says that only a restart can. */
  swap(edit: Edit): Promise<"restart" | Failure | undefined>;
  /** Lets requests go on: to the app, to the error page, or to the process that has replaced this one. */
  release(outcome: "replaced" | Failure | undefined): void;
};

/** The header with which Vite's server says that a path is not its own. */
export const NOT_AN_ASSET = "waymark-not-an-asset";
/** The header with which the app tells Vite's server on which address it listens. */
export const APP_ADDRESS = "waymark-app-address";
export const LOOPBACK = "127.0.0.1";

export function passToApp(response: ServerResponse): void {
  // Vite also passes on a request that it has failed in the middle of, as for a range that ends before it starts.
  if (response.headersSent) response.destroy();
  else response.writeHead(404, { [NOT_AN_ASSET]: "1" }).end();
}

export function toFailure(thrown: unknown): Failure {
  const { name = "Error", message = `${thrown}`, stack, plugin, id, label, loc } = Object(thrown) as Failure;
  return { name, message, stack, plugin, id, label, loc };
}

/** A module that may hold state or start something, so that it cannot run a second time in one process. */
export function isCode(id: string): boolean {
  return id.startsWith("\0") || /\.([cm]?[jt]sx?|json)$/.test(id);
}
