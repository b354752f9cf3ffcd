import { Fault } from "../texts.ts";
import type { Limits } from "./limits.ts";
import type { PartHeaders } from "./part-headers.ts";
import type { Store } from "./stores.ts";

/** One file of a multipart body. Once it is dropped, its bytes are only counted. */
export class Upload {
  size = 0;
  readonly #headers: PartHeaders;
  #store: Store | undefined;
  #content: Blob | undefined;

  constructor(headers: PartHeaders, store: Store) {
    this.#headers = headers;
    this.#store = store;
  }

  get isDropped(): boolean {
    return this.#store === undefined;
  }

  async write(bytes: Buffer): Promise<void> {
    this.size += bytes.length;
    await this.#store?.write(bytes);
  }

  async close(): Promise<void> {
    this.#content ??= await this.#store?.close();
  }

  async drop(): Promise<void> {
    const store = this.#store;
    this.#store = this.#content = undefined;
    await store?.discard();
  }

  /** The file, or why it was dropped. A file input that was left empty gives empty text. */
  result(limits: Limits): File | Fault | "" {
    const { fileName = "", type } = this.#headers;
    if (!this.#content) return tooLarge(this.size, limits);
    return fileName === "" && this.size === 0 ? "" : new File([this.#content], fileName, { type });
  }
}

/** Why a file of this size was left out: it is too large alone, or with the rest of the form. */
export function tooLarge(size: number, { bytes, fileBytes }: Limits): Fault {
  return size > fileBytes
    ? new Fault("fileTooLarge", { max: fileBytes })
    : new Fault("filesTooLarge", { max: bytes });
}
