import { isRedraw, REDRAW } from "../navigate.ts";

type Control = HTMLInputElement;

/** Longer than htmx takes to settle a swap, in milliseconds. */
const SETTLING = 50;

/**
 * Sends a form when a field with `redraw` changes. The form that comes back gets what the server cannot show:
 * passwords, files, what was entered while it was on its way, and the place on the page.
 */
export function redrawForms(): void {
  let sent: HTMLFormElement | undefined;
  let entered: Control[] = [];
  let top = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  addEventListener("change", ({ target }) => {
    const { form, name } = target as Control;
    const button = form?.querySelector<HTMLElement>(`[name="${CSS.escape(REDRAW + name)}"][value=change]`);
    // A text field also changes as Enter or a click submits the form, which a redraw must not get in the way of.
    if (button) timer = setTimeout(() => form!.querySelector("button:active") ?? button.click());
  });
  const onSubmit = ({ target, submitter }: SubmitEvent): void => {
    clearTimeout(timer);
    if (target !== sent) entered = [];
    sent = isRedraw(submitter) ? (target as HTMLFormElement) : undefined;
    top = scrollY;
  };
  addEventListener("submit", onSubmit, true);
  addEventListener("input", ({ target }) => {
    if ((target as Control).form === sent) entered.push(target as Control);
  });

  const stay = (): void => {
    scrollTo({ top, behavior: "instant" });
    document.activeElement!.scrollIntoView({ block: "nearest" });
  };
  // Each redrawn form takes the focus.
  addEventListener("focusin", ({ target }) => {
    const { form } = target as Control;
    const old = sent;
    if (!old || old.isConnected) return;
    sent = undefined;
    if (form?.getAttribute("action") !== old.getAttribute("action")) return;
    for (const control of old.querySelectorAll<Control>("[type=password],[type=file]")) copy(control, form!);
    const copies = entered.map((control) => copy(control, form!));
    // The library has yet to move the focus, and to scroll to the top as for any new page.
    setTimeout(() => copies.at(-1)?.focus());
    addEventListener("scroll", stay, { signal: AbortSignal.timeout(SETTLING) });
    setTimeout(stay, SETTLING);
  });
}

function copy({ name, type, value, checked, files }: Control, form: HTMLFormElement): Control | undefined {
  const isOption = /radio|checkbox/.test(type);
  const twin = [...form.querySelectorAll<Control>("[name]")].find(
    (each) => each.name === name && each.type === type && (!isOption || each.value === value),
  );
  if (!twin || (twin.value === value && twin.checked === checked) || type === "select-multiple") return twin;
  Object.assign(twin, files ? { files } : { value, checked });
  twin.dispatchEvent(new Event("change", { bubbles: true }));
  return twin;
}
