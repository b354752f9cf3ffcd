import { spawn } from "node:child_process";
import { once } from "node:events";

interface Options {
  env?: object;
  cwd?: string;
  failsOn?: RegExp;
}

/**
 * Starts a server process, and resolves when it prints its address. `output()` is all that it has printed.
 * `failsOn` is for a dev server, which says that the app has failed and then waits for an edit.
 */
export async function startServer(command, args, { env, cwd, failsOn }: Options = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, PORT: "0", ...env }, detached: true });
  const exited = once(child, "exit");
  let output = "";
  let address;
  const url = await new Promise<string>((resolve, reject) => {
    const read = (chunk) => {
      output += chunk;
      // Searching a growing log again for each line would slow a benchmark's load down.
      if (address) return;
      if (failsOn?.test(output)) child.kill();
      address = /http:\/\/127\.0\.0\.1:\d+[^\s"]*(?=[\s"])/.exec(output);
      if (address) resolve(address[0].replace(/\/$/, ""));
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    exited.then(() => reject(new Error(`${command} ${args.join(" ")} ended early:\n${output}`)), reject);
  });
  /** Signals the process and its own children, and gives its exit code. */
  const stop = async (signal = "SIGKILL") => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!, signal);
    return (await exited)[0];
  };
  return { url, pid: child.pid, exited, stop, output: () => output, stdout: child.stdout };
}
