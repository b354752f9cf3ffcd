/** A fragment, JSON or a HEAD leaves some of a model's promises unused. Their rejection must not end the process. */
export function ignoreUnused(model: object): void {
  if (model instanceof Promise) model.catch(() => {});
  for (const value of Object.values(model)) if (value instanceof Promise) value.catch(() => {});
}
