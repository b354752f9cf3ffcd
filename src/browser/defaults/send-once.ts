import { type Concern, type Exchange, isSentOnEdit, running } from "../exchange.ts";
import { isRedraw, submitterOf } from "../navigate.ts";

/** A form or button that changes something is sent once while it is in flight, and is marked as busy. */
export const sendOnce: Concern = {
  name: "send-once",
  intend: (next) =>
    isChange(next) &&
    !next.isSynced &&
    [...running].some((each) => each.source === next.source && isChange(each)),
  start(exchange) {
    if (showsBusy(exchange)) exchange.source.ariaBusy = "true";
  },
  end(exchange) {
    const { source } = exchange;
    if (showsBusy(exchange) && ![...running].some((each) => each.source === source && showsBusy(each)))
      source.ariaBusy = null;
  },
};

/** A form that is redrawn, or saves itself as the user types, is no such change: its last state has to arrive. */
function isChange(exchange: Exchange): boolean {
  const { isClick, isRead, event } = exchange;
  return isClick && !isRead && !isSentOnEdit(exchange) && !isRedraw(submitterOf(event));
}

function showsBusy(exchange: Exchange): boolean {
  return isChange(exchange) || exchange.event?.type === "submit";
}
