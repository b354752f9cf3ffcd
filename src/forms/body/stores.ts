import { openAsBlob } from "node:fs";
import { type FileHandle, open, rm } from "node:fs/promises";
import { Bytes } from "./bytes.ts";

/** Where a file's bytes are kept as they arrive. */
export interface Store {
  write(bytes: Buffer): Promise<void> | void;
  /** Ends the writing, and gives the content. */
  close(): Promise<Blob> | Blob;
  /** Frees what was written, before or after `close`. */
  discard(): Promise<void> | void;
}

export function memoryStore(): Store {
  const bytes = new Bytes();
  return {
    write: (chunk) => bytes.add(chunk),
    close: () => new Blob([bytes.take()]),
    discard: () => void bytes.take(),
  };
}

export async function diskStore(path: string): Promise<Store> {
  const file: FileHandle = await open(path, "wx", 0o600);
  return {
    write: (chunk) => file.appendFile(chunk),
    close: () => file.close().then(() => openAsBlob(path)),
    discard: () => file.close().then(() => rm(path, { force: true })),
  };
}
