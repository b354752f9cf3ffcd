import type { Swap } from "../render/fragment.ts";

/** How a client is told where markup goes. */
export interface Dialect {
  readonly contentType: string;
  address(target: string, swap: Swap, html: string): string;
}
