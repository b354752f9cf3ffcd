/** A tag's body that renders inside `around`. What is no body, such as `undefined`, is given back as it is. */
export function wrapBody<Body>(content: Body, around: (render: () => unknown) => unknown): Body {
  if (typeof content !== "function") return content;
  const wrapped = (...args: unknown[]): unknown => around(() => content(...args));
  // Marko keeps what it needs for resuming on the function.
  return Object.assign(wrapped, content);
}
