export interface Limits {
  /** Of the whole body, files included. By default 1 MiB, or 10 MiB if the schema has a file. More gives 413. */
  bytes: number;
  /** Values and files. By default 1,000. More gives 413. */
  fields: number;
  /** Steps in a name: `phones[0].number` has three. By default 8. More gives 400. */
  depth: number;
}
