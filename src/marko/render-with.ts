import { isLazy, overlay } from "../base/overlay.ts";
import type { Output } from "./sink.ts";

/**
 * Starts a template. Marko's `render` copies its input, which would run every getter of a lazy model. But it then
 * calls its `this` with that copy, so a stand-in for the template can put the model itself in its place.
 */
export function renderWith(
  template: Marko.Template<object>,
  model: Record<string, unknown>,
  $global: object,
): Output {
  if (!isLazy(model)) {
    model.$global = $global;
    return template.render(model);
  }
  if (typeof template !== "function") return template.render(overlay(model, { $global }));
  const standIn = new Proxy(template as Marko.Template<object> & Function, {
    apply: (target, self) => Reflect.apply(target, self, [model]),
  });
  return standIn.render({ $global: $global as Marko.Global });
}
