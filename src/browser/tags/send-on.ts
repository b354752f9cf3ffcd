/** Milliseconds without a keystroke that count as a pause. */
const PAUSE = 250;

/** The timer of each form that has edits to send. */
const timers = new WeakMap<HTMLFormElement, ReturnType<typeof setTimeout>>();

/** Sends a form with `sendOn` when the user pauses in typing, leaves the field, or has made a choice. */
export function sendFormsOnEdit(): void {
  for (const type of ["input", "change", "compositionend"]) {
    addEventListener(type, (event) => {
      const { form, type: kind } = event.target as HTMLInputElement;
      const sendOn = type === "change" ? type : "input";
      if (form?.dataset.waySend !== sendOn || (event as InputEvent).isComposing) return;
      schedule(form, sendOn === "change" || /^(select|radio|checkbox)/.test(kind) ? 0 : PAUSE);
    });
  }
  addEventListener("submit", ({ target }) => cancel(target as HTMLFormElement), true);
  // Sent after the pause, the form would overtake the link that the user is about to click.
  addEventListener("focusout", ({ target }) => {
    const { form } = target as HTMLInputElement;
    if (cancel(form!)) send(form!);
  });
}

function schedule(form: HTMLFormElement, delay: number): void {
  cancel(form);
  timers.set(form, setTimeout(send, delay, form));
}

/** Gives whether the form had a timer. */
function cancel(form: HTMLFormElement): boolean {
  clearTimeout(timers.get(form));
  return timers.delete(form);
}

function send(form: HTMLFormElement): void {
  // A library queues one request at most behind a change, and the last state has to arrive.
  if (form.ariaBusy && form.getAttribute("method") !== "get") schedule(form, PAUSE);
  else if (form.isConnected && (form.noValidate || form.checkValidity())) form.requestSubmit();
}
