import { readFileSync, statSync } from "node:fs";
import type { TextDecoder } from "node:util";
import type { TemplateFile } from "./engine.ts";

/** A template on disk, read once. With `watch` it is read again whenever it has changed. */
export class DiskTemplate implements TemplateFile {
  readonly path: string;
  readonly #decoder: TextDecoder;
  readonly #watch: boolean;
  #read: { source: string; changed: number; compiled?: { value: unknown } } | undefined;

  constructor(path: string, decoder: TextDecoder, watch: boolean) {
    this.path = path;
    this.#decoder = decoder;
    this.#watch = watch;
  }

  get source(): string {
    const changed = this.#watch ? statSync(this.path).mtimeMs : 0;
    if (this.#read?.changed !== changed) this.#read = { source: this.#decode(), changed };
    return this.#read.source;
  }

  compiled<Compiled>(compile: (source: string) => Compiled): Compiled {
    const { source } = this;
    return (this.#read!.compiled ??= { value: compile(source) }).value as Compiled;
  }

  #decode(): string {
    const bytes = readFileSync(this.path);
    try {
      return this.#decoder.decode(bytes);
    } catch (cause) {
      throw new Error(
        `${this.path} is not valid ${this.#decoder.encoding}. Set "encoding" on its resolver.`,
        { cause },
      );
    }
  }
}
