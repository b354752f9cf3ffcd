import type { Shape } from "./shape.ts";

interface Branch<T> {
  readonly children: Map<string | null, Branch<T>>;
  readonly closed: T[];
  readonly open: T[];
}

/** Finds the items whose shapes overlap a given one, in time that does not grow with the rest. */
export class ShapeIndex<T> {
  readonly #root = branch<T>();

  add({ segments, open }: Shape, item: T): void {
    let at = this.#root;
    for (const segment of segments) {
      if (!at.children.has(segment)) at.children.set(segment, branch());
      at = at.children.get(segment)!;
    }
    (open ? at.open : at.closed).push(item);
  }

  /** An item that was added with several shapes can come up several times. */
  overlapping(shape: Shape): T[] {
    const found: T[] = [];
    collect(this.#root, shape, 0, found);
    return found;
  }
}

function branch<T>(): Branch<T> {
  return { children: new Map(), closed: [], open: [] };
}

function collect<T>(at: Branch<T> | undefined, shape: Shape, depth: number, found: T[]): void {
  if (!at) return;
  for (const item of at.open) found.push(item);
  const segment = shape.segments[depth];
  if (segment === undefined) {
    for (const item of at.closed) found.push(item);
    if (!shape.open) return;
  }
  if (typeof segment === "string") {
    collect(at.children.get(segment), shape, depth + 1, found);
    collect(at.children.get(null), shape, depth + 1, found);
  } else {
    for (const child of at.children.values()) collect(child, shape, depth + 1, found);
  }
}
