import { layersOf } from "./overlay.ts";

/** A fragment, JSON or a HEAD leaves some of a model's promises unused. Their rejection must not end the process. */
export function ignoreUnused(model: object): void {
  if (model instanceof Promise) model.catch(() => {});
  for (const layer of layersOf(model))
    for (const value of Object.values(layer)) if (value instanceof Promise) value.catch(() => {});
}
