/** An address without its hash. */
export function withoutHash(url: URL | Location | string): string {
  return `${url}`.split("#")[0]!;
}

/** Goes to an address with a full load. */
export function load(url: string): void {
  const isJump = url.includes("#") && withoutHash(url) === withoutHash(location);
  location.assign(url);
  if (isJump) location.reload();
}

/** Clicks or submits once more, for the browser alone. The app's listeners have had the first event. */
export function replay(type: string, act: () => void): void {
  const hide = (event: Event): void => event.stopImmediatePropagation();
  // A form cannot be sent while its submit event is under way.
  setTimeout(() => {
    addEventListener(type, hide, true);
    act();
    removeEventListener(type, hide, true);
  });
}

/** Whether a click asks for a new tab, a new window or a download. */
export function hasModifierKey(click: MouseEvent): boolean {
  return click.ctrlKey || click.metaKey || click.shiftKey || click.altKey;
}

/** The button that sent a form. */
export function submitterOf(event: Event | undefined): HTMLButtonElement | null | undefined {
  return (event as SubmitEvent | undefined)?.submitter as HTMLButtonElement | null | undefined;
}

/** Starts the name of a button that only asks for its form to be drawn again. */
export const REDRAW = "waymark-redraw:";

export function isRedraw(button: Element | null | undefined): boolean | undefined {
  return (button as HTMLButtonElement | null | undefined)?.name.startsWith(REDRAW);
}

/** An attribute of a form, unless its button overrides it. A field named "action" would hide the property. */
export function formAttribute(form: Element, event: Event | undefined, name: string): string {
  return submitterOf(event)?.getAttribute(`form${name}`) ?? form.getAttribute(name) ?? "";
}

export function toUrl(url: string, base = document.baseURI): URL {
  return new URL(url, base);
}
