/**
 * Listens for an event, wherever in the page it is fired. On the window it comes after the app's own listeners, so
 * an event that one of them has cancelled is left alone.
 */
export function listen<Detail>(name: string, listener: (detail: Detail, event: Event) => void): void {
  addEventListener(name, (event) => {
    if (!event.defaultPrevented) listener((event as CustomEvent<Detail>).detail, event);
  });
}
