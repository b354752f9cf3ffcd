/** Collects bytes in one buffer. A list of chunks would take many times their size if they came a byte at a time. */
export class Bytes {
  length = 0;
  #buffer = Buffer.alloc(0);

  add(chunk: Uint8Array): void {
    const needed = this.length + chunk.length;
    if (needed > this.#buffer.length) {
      const larger = Buffer.allocUnsafe(Math.max(needed, Math.ceil(this.length * 1.5)));
      this.#buffer.copy(larger, 0, 0, this.length);
      this.#buffer = larger;
    }
    this.#buffer.set(chunk, this.length);
    this.length = needed;
  }

  /** Gives all that was added, and starts again. */
  take(): Buffer<ArrayBuffer> {
    const all = this.#buffer.subarray(0, this.length);
    this.#buffer = Buffer.alloc(0);
    this.length = 0;
    return all;
  }
}
