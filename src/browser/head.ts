/** The element in which `<way-head>` leaves its values for this script. */
export const HEAD = "meta[property=csp-nonce]";

// Read once: a swapped page brings its own head, but the policy and the bundles stay those of the first.
const head = document.querySelector<HTMLElement>(HEAD);

export const nonce = head?.nonce;

export const values: DOMStringMap = { ...head?.dataset };

/** What every request to the app says about this page. */
export const pageHeaders: Record<string, string> = nonce ? { "Waymark-Nonce": nonce } : {};

/** Whether a default holds for an element: neither `<way-head off>` nor a `data-way-off` around it names it. */
export function isOn(name: string, element?: Element): boolean {
  const off = `[data-way-off~=${name}]`;
  return !head?.matches(off) && !element?.closest(off);
}
