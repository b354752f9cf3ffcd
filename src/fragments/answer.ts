import type { Visit } from "../app/visit.ts";
import { after, type MaybeAsync } from "../maybe-async.ts";
import { openEventStream, toEvent } from "../streaming/event-stream.ts";
import { refuseUnknownOptions } from "../unknown-options.ts";
import { ignoreUnused } from "../views/ignore-unused.ts";
import { sendHeadersOnly, sendMarkup } from "../views/render.ts";
import type { Dialect } from "./dialect.ts";
import { type AnyFragment, type Fragment, targetOf } from "./fragment.ts";
import { loadFragment } from "./load.ts";
import { contentOf } from "./slot-markup.ts";
import { Slots } from "./slots.ts";
import { frameTags } from "./turbo.ts";

export interface FragmentsOptions<Shared> {
  /** What all the fragments' models start from. */
  model?: Shared;
  /** Answers a client that cannot place fragments, such as a form posted without JavaScript. Usually a redirect. */
  otherwise?: () => void;
}

/** Answers with one fragment's markup alone, for the client to put where it asked. */
export function sendFragment(
  visit: Visit,
  fragment: AnyFragment,
  shared: object,
  page?: Slots,
): MaybeAsync<void> {
  const { client } = visit;
  if (!page) ignoreUnused(shared);
  const slots = page ?? new Slots(visit, [fragment], shared);
  const companions = page && client.dialect ? (fragment.with ?? []).map((name) => page.named(name)) : [];
  if (client.kind === "turbo" && client.dialect)
    return sendAddressed(visit, client.dialect, [fragment, ...companions], slots);
  if (visit.method === "HEAD") return sendHeadersOnly(visit);

  const [before, closing] = client.kind === "turbo" && client.target ? frameTags(client.target) : ["", ""];
  for (const companion of companions) void slots.fill(companion);
  return after(loadFragment(visit, fragment), (own) =>
    after(slots.markupOf(companions), (markup) => {
      const behind =
        markup.map((html, i) => addressed(client.dialect!, companions[i]!, html)).join("") + closing;
      return sendMarkup(visit, fragment.view, { ...shared, ...own }, { around: [before, behind] });
    }),
  );
}

/** Answers with several fragments, each addressed to its own target in the client's dialect. */
export function sendFragments<Shared extends object>(
  visit: Visit,
  fragments: readonly Fragment<Shared>[],
  options: FragmentsOptions<Shared>,
): MaybeAsync<void> {
  refuseUnknownOptions("ctx.fragments()", options, ["model", "otherwise"]);
  const { model, otherwise } = options;
  const { client, ctx } = visit;
  if (model) ignoreUnused(model);
  const slots = new Slots(visit, fragments, model ?? {});
  if (client.dialect) {
    // Otherwise a boosted form would leave its action in the address bar.
    if (client.isBoosted && !ctx.res.hasHeader("HX-Push-Url") && !ctx.res.hasHeader("HX-Replace-Url"))
      client.pushUrl(false);
    return sendAddressed(visit, client.dialect, fragments, slots);
  }
  const framed = client.target === undefined ? undefined : slots.withTarget(client.target);
  if (framed) return sendFragment(visit, framed, model ?? {}, slots);
  if (otherwise) return otherwise();
  if (visit.method === "HEAD") return sendHeadersOnly(visit);
  return after(slots.markupOf(fragments), (markup) => setBody(visit, "html", markup.join("")));
}

export function addressed(dialect: Dialect, fragment: AnyFragment, html: string): string {
  return dialect.address(targetOf(fragment), fragment.swap ?? "update", html);
}

function sendAddressed(
  visit: Visit,
  dialect: Dialect,
  fragments: readonly AnyFragment[],
  slots: Slots,
): MaybeAsync<void> {
  if (visit.method === "HEAD") return sendHeadersOnly(visit, dialect.contentType);
  const together = (): MaybeAsync<void> =>
    after(slots.markupOf(fragments), (markup) =>
      setBody(
        visit,
        dialect.contentType,
        markup.map((html, i) => addressed(dialect, fragments[i]!, html)).join(""),
      ),
    );
  if (visit.client.kind !== "htmx" || !visit.client.acceptsEvents) return together();
  return after(slots.start(fragments), (areReady) =>
    areReady ? together() : sendAsEvents(visit, dialect, fragments, slots),
  );
}

/**
 * Each fragment leaves when its loader ends, so a slow one does not hold back a fast one. Those that may replace
 * the sender go last, because htmx stops listening once the sender has left the page.
 */
function sendAsEvents(visit: Visit, dialect: Dialect, fragments: readonly AnyFragment[], slots: Slots): void {
  visit.secure();
  const outlet = openEventStream(visit.ctx);
  outlet.send(":\n\n");
  let last = "";
  const sent = fragments.map(async (fragment) => {
    const filling = await slots.fill(fragment);
    const target = targetOf(fragment);
    const html = contentOf(visit, target, filling);
    // A note of failure goes into the target whatever the swap, since trying again targets that element.
    const isReplacing = filling.error && fragment.swap === "replace";
    const markup = isReplacing ? dialect.address(target, "update", html) : addressed(dialect, fragment, html);
    if (target === visit.client.target || html.includes("<form")) last += markup;
    else outlet.send(toEvent(markup));
  });
  Promise.all(sent).then(
    () => {
      if (last) outlet.send(toEvent(last));
      outlet.finish();
    },
    (error: unknown) => outlet.fail(error),
  );
}

function setBody(visit: Visit, type: string, html: string): void {
  visit.secure();
  visit.ctx.type = type;
  visit.ctx.body = html;
}
