/** What a command's module exports. It gets the arguments after its name, and gives the exit code. */
export interface Command {
  /** Printed for `--help`. */
  readonly usage: string;
  run(args: string[]): Promise<number>;
}

/** Stops a command with a message and the exit code 2. */
export class CommandError extends Error {
  override name = "CommandError";
}
