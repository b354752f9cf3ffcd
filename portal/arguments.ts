import { parseArgs, type ParseArgsConfig } from "node:util";
import { SetupError } from "./setup-error.ts";

/** Reads a command line. A wrong option throws a `SetupError` that ends with the command's usage. */
export function readArguments<Config extends ParseArgsConfig>(
  config: Config,
  usage: string,
): ReturnType<typeof parseArgs<Config>> {
  try {
    return parseArgs(config);
  } catch (cause) {
    throw new SetupError(`${(cause as Error).message}\n\n${usage}`, { cause });
  }
}
