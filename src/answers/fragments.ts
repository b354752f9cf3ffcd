import type { WaymarkRequest } from "../request/request.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import { openEventStream, toEvent } from "./event-stream.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { ignoreUnused } from "../base/ignore-unused.ts";
import { sendHeadersOnly, sendMarkup } from "./markup.ts";
import type { Dialect } from "../clients/dialect.ts";
import { type AnyFragment, type Fragment, targetOf } from "../render/fragment.ts";
import { loadFragment } from "../render/load.ts";
import { contentOf } from "../render/slot-markup.ts";
import { Slots } from "../render/slots.ts";
import { frameTags } from "../clients/turbo.ts";
import { setPolicy } from "./policy.ts";

export interface FragmentsOptions<Shared> {
  /** What all the fragments' models start from. */
  model?: Shared;
  /** Answers a client that cannot place fragments, such as a form posted without JavaScript. Usually a redirect. */
  otherwise?: () => void;
}

/** Answers with one fragment's markup alone, for the client to put where it asked. */
export function sendFragment(
  request: WaymarkRequest,
  fragment: AnyFragment,
  shared: object,
  page?: Slots,
): MaybeAsync<void> {
  const { client } = request;
  if (!page) ignoreUnused(shared);
  const slots = page ?? new Slots(request, [fragment], shared);
  const companions = page && client.dialect ? (fragment.with ?? []).map((name) => page.named(name)) : [];
  if (client.kind === "turbo" && client.dialect)
    return sendAddressed(request, client.dialect, [fragment, ...companions], slots);
  if (request.method === "HEAD") return sendHeadersOnly(request);

  const [before, closing] = client.kind === "turbo" && client.target ? frameTags(client.target) : ["", ""];
  for (const companion of companions) void slots.fill(companion);
  return after(loadFragment(request, fragment), (own) =>
    after(slots.markupOf(companions), (markup) => {
      const behind =
        markup.map((html, i) => addressed(client.dialect!, companions[i]!, html)).join("") + closing;
      return sendMarkup(request, fragment.view, { ...shared, ...own }, { around: [before, behind] });
    }),
  );
}

/** Answers with several fragments, each addressed to its own target in the client's dialect. */
export function sendFragments<Shared extends object>(
  request: WaymarkRequest,
  fragments: readonly Fragment<Shared>[],
  options: FragmentsOptions<Shared>,
): MaybeAsync<void> {
  refuseUnknownOptions("ctx.fragments()", options, ["model", "otherwise"]);
  const { model, otherwise } = options;
  const { client, ctx } = request;
  if (model) ignoreUnused(model);
  const slots = new Slots(request, fragments, model ?? {});
  if (client.dialect) {
    // Otherwise a boosted form would leave its action in the address bar.
    if (client.isBoosted && !ctx.res.hasHeader("HX-Push-Url") && !ctx.res.hasHeader("HX-Replace-Url"))
      client.pushUrl(false);
    return sendAddressed(request, client.dialect, fragments, slots);
  }
  const framed = client.target === undefined ? undefined : slots.withTarget(client.target);
  if (framed) return sendFragment(request, framed, model ?? {}, slots);
  if (otherwise) return otherwise();
  if (request.method === "HEAD") return sendHeadersOnly(request);
  return after(slots.markupOf(fragments), (markup) => setBody(request, "html", markup.join("")));
}

export function addressed(dialect: Dialect, fragment: AnyFragment, html: string): string {
  return dialect.address(targetOf(fragment), fragment.swap ?? "update", html);
}

function sendAddressed(
  request: WaymarkRequest,
  dialect: Dialect,
  fragments: readonly AnyFragment[],
  slots: Slots,
): MaybeAsync<void> {
  if (request.method === "HEAD") return sendHeadersOnly(request, dialect.contentType);
  const together = (): MaybeAsync<void> =>
    after(slots.markupOf(fragments), (markup) =>
      setBody(
        request,
        dialect.contentType,
        markup.map((html, i) => addressed(dialect, fragments[i]!, html)).join(""),
      ),
    );
  if (request.client.kind !== "htmx" || !request.client.acceptsEvents) return together();
  return after(slots.start(fragments), (areReady) =>
    areReady ? together() : sendAsEvents(request, dialect, fragments, slots),
  );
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
    const html = contentOf(request, target, result);
    // A note of failure goes into the target whatever the swap, since trying again targets that element.
    const isReplacing = result.error && fragment.swap === "replace";
    const markup = isReplacing ? dialect.address(target, "update", html) : addressed(dialect, fragment, html);
    if (target === request.client.target || html.includes("<form")) last += markup;
    else body.send(toEvent(markup));
  });
  Promise.all(sent).then(
    () => {
      if (last) body.send(toEvent(last));
      body.finish();
    },
    (error: unknown) => body.fail(error),
  );
}

function setBody(request: WaymarkRequest, type: string, html: string): void {
  setPolicy(request);
  request.ctx.type = type;
  request.ctx.body = html;
}
