import type { DataFormat } from "./data-format.ts";
import { type TreeSyntax, writeTree } from "./tree.ts";

const syntax: TreeSyntax = {
  separator: ",",
  whole: (value, key) => label(key) + toJson(value),
  around: (kind, key) => (kind === "list" ? [`${label(key)}[`, "]"] : [`${label(key)}{`, "}"]),
  item: toJson,
};

export const json: DataFormat = {
  type: "application/json",
  streams: true,
  write: (data) => writeTree(syntax, data),
};

/** A bigint becomes text, since most readers would round so large a number. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, each: unknown) => (typeof each === "bigint" ? `${each}` : each)) ?? "null";
}

function label(key: string | undefined): string {
  return key === undefined ? "" : `${JSON.stringify(key)}:`;
}
