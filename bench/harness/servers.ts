import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { startServer } from "../../test/processes.ts";

export interface Server {
  url: string;
  stop(): Promise<unknown>;
  output(): string;
}

const canPin = availableParallelism() > 1 && spawnSync("taskset", ["-c", "1", "true"]).status === 0;

/** A command that stays on one core, where the system can do that. Servers get core 0, and their load core 1. */
export function onCore(core: 0 | 1, command: string, args: string[]): [string, string[]] {
  return canPin ? ["taskset", ["-c", `${core}`, command, ...args]] : [command, args];
}

/** Runs a server in a process of its own, in production mode. It is stopped when its `await using` ends. */
export async function serve(file: string, env: object = {}): Promise<Server & AsyncDisposable> {
  const server: Server = await startServer(...onCore(0, process.execPath, [file]), {
    env: { NODE_ENV: "production", ...env },
  });
  const stop = (): void => void server.stop();
  process.once("exit", stop);
  return {
    ...server,
    async [Symbol.asyncDispose]() {
      process.off("exit", stop);
      await server.stop();
    },
  };
}
