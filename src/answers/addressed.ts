import { hasElement } from "../base/html-tokens.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import type { Dialect } from "../clients/dialect.ts";
import { type AnyFragment, targetOf } from "../render/fragment.ts";
import { contentOf } from "../render/slot-markup.ts";
import type { Slots } from "../render/slots.ts";
import { addressed, renderAddressed } from "../render/updates.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { openEventStream, toEvent } from "./event-stream.ts";
import { answerAsFollowUp } from "./follow-up.ts";
import { sendHeadersOnly, sendText } from "./markup.ts";
import { setPolicy } from "./policy.ts";
import { takeBackRedirect } from "./too-late.ts";

/** Answers with fragments that each name their own target. */
export function sendAddressed(
  request: WaymarkRequest,
  dialect: Dialect,
  fragments: readonly AnyFragment[],
  slots: Slots,
): MaybeAsync<void> {
  if (request.method === "HEAD") return sendHeadersOnly(request, dialect.contentType);
  const together = (): MaybeAsync<void> =>
    after(renderAddressed(slots, dialect, fragments), (html) => sendText(request, dialect.contentType, html));
  if (request.client.kind !== "htmx" || !request.client.acceptsEvents) return together();
  return after(slots.start(fragments), (areReady) =>
    areReady ? together() : sendAsEvents(request, dialect, fragments, slots),
  );
}

/** Answers for a slot that its page has left for later. As on that page, a failure becomes a note in the slot. */
export async function sendDeferred(
  request: WaymarkRequest,
  dialect: Dialect,
  fragment: AnyFragment,
  slots: Slots,
): Promise<void> {
  answerAsFollowUp(request);
  if (request.method === "HEAD") return sendHeadersOnly(request, dialect.contentType);
  const loaded = await slots.fill(fragment);
  const error = takeBackRedirect(request.ctx);
  const result = error ? { error } : loaded;
  if (result.error && !request.isClosed) request.report(result.error);
  const target = targetOf(fragment);
  const content = contentOf(request, target, result, request.client.slotElement);
  sendText(request, dialect.contentType, dialect.address(target, "update", content));
}

/**
 * Each fragment leaves when its loader ends, so a slow one does not hold back a fast one. Those that may replace
 * the sender go last, because htmx stops listening once the sender has left the page.
 */
function sendAsEvents(
  request: WaymarkRequest,
  dialect: Dialect,
  fragments: readonly AnyFragment[],
  slots: Slots,
): void {
  setPolicy(request);
  const body = openEventStream(request.ctx);
  body.send(":\n\n");
  let last = "";
  const sent = fragments.map(async (fragment) => {
    const result = await slots.fill(fragment);
    const target = targetOf(fragment);
    const html = result.error ? contentOf(request, target, result) : result.html;
    // A note of failure goes into the target whatever the swap, since trying again targets that element.
    const isReplacing = result.error && fragment.swap === "replace";
    const markup = addressed(dialect, isReplacing ? { ...fragment, swap: "update" } : fragment, html);
    if (target === request.client.target || hasElement(markup, "form")) last += markup;
    else if (markup) body.send(toEvent(markup));
  });
  Promise.all(sent).then(
    () => {
      if (last) body.send(toEvent(last));
      body.finish();
    },
    (error: unknown) => body.fail(error),
  );
}
