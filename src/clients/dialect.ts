import type { Swap } from "./swap.ts";

/** How a client is told where markup goes. */
export interface Dialect {
  readonly contentType: string;
  address(target: string, swap: Swap, html: string): string;
}
