/** How one format writes a document whose lists may arrive item by item. */
export interface DataFormat {
  readonly open: string;
  readonly close: string;
  /** Goes between entries, and between items. */
  readonly separator: string;
  entry(key: string, value: unknown): string;
  list(key: string): [open: string, close: string];
  item(value: unknown): string;
}

export const json: DataFormat = {
  open: "{",
  close: "}",
  separator: ",",
  entry: (key, value) => `${JSON.stringify(key)}:${toJson(value)}`,
  list: (key) => [`${JSON.stringify(key)}:[`, "]"],
  item: toJson,
};

/** A bigint becomes text, since most readers would round so large a number. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, each: unknown) => (typeof each === "bigint" ? `${each}` : each)) ?? "null";
}
