type Control = HTMLInputElement;

const BUTTON = "waymark-redraw:";

/**
 * Sends a form when a field with `redraw` changes. The form that comes back gets what the server cannot show:
 * passwords, files, and what was entered while it was on its way.
 */
export function redrawForms(): void {
  let sent: HTMLFormElement | undefined;
  let entered: Control[] = [];

  document.addEventListener("change", ({ target }) => {
    const { form, name } = target as Control;
    form?.querySelector<HTMLElement>(`[name="${CSS.escape(BUTTON + name)}"][value=change]`)?.click();
  });
  const onSubmit = ({ target, submitter }: SubmitEvent): void => {
    if (target !== sent) entered = [];
    sent = (submitter as Control | null)?.name.startsWith(BUTTON) ? (target as HTMLFormElement) : undefined;
  };
  document.addEventListener("submit", onSubmit, true);
  document.addEventListener("input", ({ target }) => {
    if ((target as Control).form === sent) entered.push(target as Control);
  });

  // Each redrawn form takes the focus.
  document.addEventListener("focusin", ({ target }) => {
    const { form } = target as Control;
    const old = sent;
    if (!old || old.isConnected) return;
    sent = undefined;
    if (form?.getAttribute("action") !== old.getAttribute("action")) return;
    for (const control of old.querySelectorAll<Control>("[type=password], [type=file]")) copy(control, form!);
    const copies = entered.map((control) => copy(control, form!));
    // Not at once, since htmx has yet to give the focus to the control that asks for it.
    setTimeout(() => copies.at(-1)?.focus());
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
