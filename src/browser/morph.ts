import { Idiomorph } from "idiomorph";
import { editedIn } from "./edits.ts";
import { isUnasked, running } from "./exchange.ts";
import { isOn } from "./head.ts";

/** Whether replacing an element's content would take something away from the user. */
export function needsMorph(target: Element): boolean {
  const holdsWork =
    target.matches(":focus-within,details,:has(details)") ||
    editedIn(target).length > 0 ||
    [...running].some((each) => !isUnasked(each) && target.contains(each.target)) ||
    (!getSelection()!.isCollapsed && getSelection()!.containsNode(target, true));
  return holdsWork && isOn("keep-edits", target);
}

/** Updates an element, or with `isOuter` replaces it. Edited fields, the focus and open `<details>` stay. */
export function morph(target: Element, content: ParentNode, isOuter: boolean): Node[] {
  const edited = editedIn(target);
  const focused = document.activeElement as HTMLElement;
  // All are sought before any id changes, since the search goes by ids.
  const kept = [...target.querySelectorAll(":focus,details"), ...edited];
  kept
    .map((element) => successorOf(element, target, content))
    .forEach((successor, i) => successor && (kept[i]!.id = successor.id ||= newId()));
  // A row whose form was swapped in stays as it is, until the user has saved or cancelled.
  const unmatched = edited.filter((field) => !withId(content, field.id) && !field.closest("[aria-busy]"));
  const stays = (node: Element): boolean =>
    edited.includes(node) || (isRow(node) && unmatched.some((field) => node.contains(field)));
  // A script runs only when it is inserted, and so does htmx's trigger "load". No new element has such an id.
  for (const element of [target, ...target.querySelectorAll("*")])
    if (element.matches("script,[hx-trigger*=load]") && (isOuter || element !== target)) element.id = newId();
  for (const element of content.querySelectorAll("[autofocus]")) element.removeAttribute("autofocus");

  const nodes = Idiomorph.morph(target, [...content.childNodes], {
    morphStyle: isOuter ? "outerHTML" : "innerHTML",
    callbacks: {
      beforeNodeMorphed: (node) => !stays(node as Element),
      beforeAttributeUpdated: (name, element) =>
        !/^(open|data-htmx-powered)$/.test(name) && !(name === "aria-busy" && element.matches("form")),
    },
  }) as Node[];
  // A browser without moveBefore() takes the focus from an element that is moved.
  focused.focus({ preventScroll: true });
  return nodes;
}

/**
 * Idiomorph knows elements by their ids, but many have none, and a form without one gets another in each answer.
 * So an element takes the id of its successor: the one in the same record, with the same action and name.
 */
function successorOf(element: Element, target: Element, content: ParentNode): Element | undefined {
  if (withId(content, element.id)) return undefined;
  const keyOf = (each: Element, root: ParentNode, other: ParentNode): string => {
    let record: Element | null = each;
    while (record && !(withId(other, record.id) && withId(root, record.id))) record = record.parentElement;
    const { name, type, value, form } = each as HTMLInputElement;
    const label = each.matches("details") ? each.firstElementChild?.textContent : each.getAttribute("href");
    return `${[record?.id, form?.getAttribute("action"), name, label, /radio|checkbox|submit/.test(type) && value]}`;
  };
  const key = keyOf(element, target, content);
  const alike = (root: ParentNode, other: ParentNode): Element[] =>
    [...root.querySelectorAll(element.localName)].filter((each) => keyOf(each, root, other) === key);
  return alike(content, target)[alike(target, content).indexOf(element)];
}

/** Whether an element is a row of `rowFragments()`, whose id starts with that of its list. */
export function isRow({ id, parentElement: list }: Element): boolean {
  return id?.startsWith(`${list?.id}-`);
}

function withId(root: ParentNode, id: string): unknown {
  return id && root.querySelector(`#${CSS.escape(id)}`);
}

function newId(): string {
  return `way${Math.random()}`;
}
