/**
 * Carries a value from one line of a tag to the next, out of Marko's sight.
 *
 * When a tag shows its body under an `<if>`, `<for>` or `<await>` that depends on its input, Marko prepares to
 * render that body again in the browser: the page gets a script, with every value that the body reads.
 * Waymark's tags render on the server only, so they write `$!{serverOnly.put(…)}` and then `<await|value|=serverOnly.take()>`.
 * A `<const>` would not do: Marko moves it above the text.
 */
export class ServerOnly<Value> {
  #value: Value | undefined;

  put(value: Value): "" {
    this.#value = value;
    return "";
  }

  /** Whether a value waits to be taken. */
  get isLoaded(): boolean {
    return this.#value !== undefined;
  }

  /** Call it in the very next line, before anything else can render. */
  take(): Value {
    const value = this.#value as Value;
    this.#value = undefined;
    return value;
  }
}
