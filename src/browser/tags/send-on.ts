/** Milliseconds without a keystroke that count as a pause. */
const PAUSE = 250;

/** Sends a form with `sendOn` when the user pauses in typing, or has made a choice. */
export function sendFormsOnEdit(): void {
  const timers = new WeakMap<HTMLFormElement, number>();
  const schedule = (form: HTMLFormElement, delay: number): void => {
    clearTimeout(timers.get(form));
    timers.set(form, window.setTimeout(send, delay, form));
  };
  const send = (form: HTMLFormElement): void => {
    // A change that is in flight would make this one be dropped, and the last state has to arrive.
    if (form.ariaBusy && form.getAttribute("method") !== "get") schedule(form, PAUSE);
    else if (form.isConnected && (form.noValidate || form.checkValidity())) form.requestSubmit();
  };

  for (const type of ["input", "change", "compositionend"]) {
    addEventListener(type, (event) => {
      const { form, type: kind } = event.target as HTMLInputElement;
      const sendOn = type === "change" ? type : "input";
      if (form?.dataset.waySend !== sendOn || (event as InputEvent).isComposing) return;
      schedule(form, sendOn === "change" || /^(select|radio|checkbox)/.test(kind) ? 0 : PAUSE);
    });
  }
  addEventListener("submit", ({ target }) => clearTimeout(timers.get(target as HTMLFormElement)), true);
}
