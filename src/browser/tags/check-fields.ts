import { toUrl } from "../navigate.ts";

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** The elements for errors whose field has changed since it was last checked, or is being checked. */
const changed = new WeakSet<Element>();
const running = new WeakMap<Element, AbortController>();

/** Checks a field of a `<way-form validate>` when the user has changed and left it. It changes only the field's errors. */
export function checkFields(): void {
  addEventListener("input", ({ target }) => {
    const errors = errorsOf(target as Control);
    if (!errors) return;
    changed.add(errors);
    running.get(errors)?.abort();
  });

  addEventListener("focusout", ({ target, relatedTarget }) => {
    const control = target as Control;
    const next = relatedTarget as Control | null;
    const errors = errorsOf(control);
    if (!errors || !changed.has(errors) || next?.name === control.name) return;
    // A message that appeared now would move the button away from under the click.
    if (next?.type === "submit" && next.matches(":active")) return;
    changed.delete(errors);
    // Without an answer nothing is shown. Sending the form checks everything again.
    check(control, errors).catch(() => {});
  });
}

function errorsOf({ form, name, type }: Control): HTMLElement | null {
  if (!name || type === "file" || !form?.hasAttribute("data-way-validate")) return null;
  return form.querySelector(`[data-way-errors="${CSS.escape(name)}"]`);
}

async function check({ form, name }: Control, errors: HTMLElement): Promise<void> {
  const fields = new URLSearchParams();
  for (const [key, value] of new FormData(form!)) if (typeof value === "string") fields.append(key, value);
  // As attributes, since a field named "action" or "method" hides the form's property.
  const url = toUrl(form!.getAttribute("action")!);
  const isGet = form!.getAttribute("method") === "get";
  url.search = [isGet ? `${fields}` : url.search, `waymark-check=${encodeURIComponent(name)}`]
    .filter(Boolean)
    .join("&");

  const controller = new AbortController();
  running.set(errors, controller);
  const request = !isGet && { method: "POST", body: fields };
  const response = await fetch(url, { ...request, redirect: "manual", signal: controller.signal });
  if (response.ok) show(form!, name, errors, ((await response.json()) as { errors: string[] }).errors);
}

function show(form: HTMLFormElement, name: string, errors: HTMLElement, messages: string[]): void {
  const separator = (): string | Node => errors.dataset.separator ?? document.createElement("br");
  errors.replaceChildren(...messages.flatMap((message, i) => (i === 0 ? [message] : [separator(), message])));
  for (const control of form.querySelectorAll<Control>(`[name="${CSS.escape(name)}"]:not([type=hidden])`)) {
    const group =
      /^(radio|checkbox)$/.test(control.type) &&
      errors.parentElement?.matches("fieldset") &&
      errors.parentElement;
    const described = group || control;
    const marked = control.type === "radio" ? control.closest("[role=radiogroup]") : control;
    if (marked) marked.ariaInvalid = messages.length > 0 ? "true" : null;
    const ids = new Set(described.getAttribute("aria-describedby")?.split(" "));
    described.setAttribute("aria-describedby", [...ids.add(errors.id)].join(" "));
  }
}
