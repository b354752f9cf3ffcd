import { type Concern, isSentOnEdit } from "./exchange.ts";

const FIELDS = "input,textarea,select,[contenteditable]";

const edited = new WeakSet<Element>();

/** The fields inside an element that the user has changed and not sent. */
export function editedIn(element: Element): Element[] {
  // A form that has come back with errors holds what the user typed, in fields that are new.
  for (const form of element.querySelectorAll("form:has([aria-invalid=true],.way-summary)"))
    for (const field of form.querySelectorAll(FIELDS)) if (!field.matches("[type=hidden]")) edited.add(field);
  return [...element.querySelectorAll(FIELDS)].filter((field) => edited.has(field));
}

/** Keeps track of those fields. */
export function trackEdits(): Concern {
  const forget = (sender: Element): void => {
    const form = (sender as HTMLButtonElement).form ?? sender;
    for (const field of [sender, ...editedIn(form)]) edited.delete(field);
  };
  const remember = ({ target }: Event): void => {
    const { name, type, form } = target as HTMLInputElement;
    const group = type === "radio" ? document.getElementsByName(name) : [target];
    for (const field of group as HTMLInputElement[]) if (field.form === form) edited.add(field);
  };
  addEventListener("input", remember, true);
  addEventListener("reset", ({ target }) => forget(target as Element), true);
  return {
    start(exchange) {
      if (!isSentOnEdit(exchange)) return;
      for (const field of editedIn(exchange.source))
        if (!field.matches(":focus:read-write")) edited.delete(field);
    },
    answer(exchange, { status }) {
      const { source, isRead, isClick } = exchange;
      if (isClick && !isRead && status < 400 && !isSentOnEdit(exchange)) forget(source);
    },
  };
}
