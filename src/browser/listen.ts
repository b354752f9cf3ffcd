/** Listens for one of htmx's or Turbo's events, wherever in the page it is fired. */
export function listen<Detail>(name: string, listener: (detail: Detail, event: Event) => void): void {
  document.addEventListener(name, (event) => listener((event as CustomEvent<Detail>).detail, event));
}
