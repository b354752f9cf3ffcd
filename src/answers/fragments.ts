import { ignoreUnused } from "../base/ignore-unused.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import { overlay } from "../base/overlay.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import type { Dialect } from "../clients/dialect.ts";
import { htmx, HTMX_SWAPS } from "../clients/htmx.ts";
import { frameTags, turbo } from "../clients/turbo.ts";
import { type AnyFragment, type Fragment, targetOf } from "../render/fragment.ts";
import { loadFragment } from "../render/load.ts";
import { Slots } from "../render/slots.ts";
import { emptiesWhenRefused, renderAddressed } from "../render/updates.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { sendAddressed, sendDeferred } from "./addressed.ts";
import { noteGuardedParts } from "./guarded-parts.ts";
import { sendHeadersOnly, sendMarkup, sendText } from "./markup.ts";

export interface FragmentsOptions<Shared> {
  /** What all the fragments' models start from. */
  model?: Shared;
  /** Answers a client that cannot place fragments, as without JavaScript, or on a page that has none of their targets. Usually a redirect. */
  otherwise?: () => void;
}

/** Answers with one fragment's markup alone, for the client to put where it asked. */
export function sendFragment(
  request: WaymarkRequest,
  fragment: AnyFragment,
  shared: object,
): MaybeAsync<void> {
  ignoreUnused(shared);
  noteGuardedParts(request, [fragment]);
  return sendOne(request, fragment, [], new Slots(request, [fragment], shared));
}

/** Answers with the one of a page's fragments that the request targets, and those that go along with it. */
export function sendTargeted(request: WaymarkRequest, fragment: AnyFragment, page: Slots): MaybeAsync<void> {
  const { client } = request;
  if (client.isDeferred && client.dialect) return sendDeferred(request, client.dialect, fragment, page);
  // A frame is also answered from the list of `ctx.fragments()`, which need not hold all the page's fragments.
  const isWanted = (name: string): boolean => !!client.dialect || page.all.some((each) => each.name === name);
  const companions = (fragment.with ?? []).filter(isWanted).map((name) => page.named(name));
  return sendOne(request, fragment, client.isRestoring ? [] : companions, page);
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
  noteGuardedParts(request, fragments);
  const slots = new Slots(request, fragments, model ?? {});
  if (otherwise && haveNoPlace(request, fragments)) return otherwise();
  if (client.dialect) {
    // Otherwise a boosted form would leave its action in the address bar.
    if (client.isBoosted && !ctx.res.hasHeader("HX-Push-Url") && !ctx.res.hasHeader("HX-Replace-Url"))
      client.pushUrl(false);
    if (fragments.some((each) => targetOf(each) === client.target)) client.keepDialogOpen();
    return sendAddressed(request, client.dialect, fragments, slots);
  }
  const framed = client.target === undefined ? undefined : slots.withTarget(client.target);
  if (framed) return sendTargeted(request, framed, slots);
  if (otherwise) return otherwise();
  if (request.method === "HEAD") return sendHeadersOnly(request);
  return after(slots.markupOf(fragments), (markup) => sendText(request, "html", markup.join("")));
}

/** Then the change would seem to have done nothing. A flash has a place on every page, so it does not count. */
function haveNoPlace({ client }: WaymarkRequest, fragments: readonly AnyFragment[]): boolean {
  const targets = fragments.map(targetOf).filter((target) => target !== "flash");
  return targets.length > 0 && targets.every((target) => client.lacks(target));
}

function sendOne(
  request: WaymarkRequest,
  fragment: AnyFragment,
  companions: readonly AnyFragment[],
  slots: Slots,
): MaybeAsync<void> {
  const { client } = request;
  if (targetOf(fragment) === client.target) client.keepDialogOpen();
  // A frame can only have its content replaced. Turbo acts on a stream also where it has not asked for one.
  const needsStream = targetOf(fragment) === client.target && (fragment.swap ?? "update") !== "update";
  if (client.kind === "turbo" && (client.dialect || needsStream)) {
    // As under htmx, it goes where and how the link or form says.
    const placed = {
      ...fragment,
      target: client.aimedAt ?? fragment.target,
      swap: client.swap ?? fragment.swap,
    };
    return sendAddressed(request, turbo, [placed, ...companions], slots);
  }
  if (request.method === "HEAD") return sendHeadersOnly(request);

  // Turbo acts on stream elements wherever they enter the page, so a frame's answer can hold them too.
  const dialect: Dialect = client.dialect ?? turbo;
  const [before, closing] = client.kind === "turbo" && client.target ? frameTags(client.target) : ["", ""];
  for (const companion of companions) void slots.fill(companion);
  return after(loadFragment(request, fragment), (own) =>
    after(renderAddressed(slots, dialect, companions), (others) => {
      const ifEmpty = others && emptyingOf(request, fragment);
      tellSwap(request, fragment, own === undefined);
      if (!own || fragment.swap === "remove")
        return sendText(request, "html", before + ifEmpty + others + closing);
      const options = {
        name: fragment.name,
        around: [before, others + closing, ifEmpty] as const,
        slots: slots.inside(fragment),
      };
      return sendMarkup(request, fragment.view, overlay(slots.shared, own), options);
    }),
  );
}

/** htmx leaves its target alone if an answer has only partials. So an empty fragment with companions is a partial too. */
function emptyingOf({ client, ctx }: WaymarkRequest, fragment: AnyFragment): string {
  if (client.kind !== "htmx" || ctx.res.hasHeader("HX-Reswap") || ctx.res.hasHeader("HX-Retarget")) return "";
  const swap = client.hasOwnSwap ? client.swap : (fragment.swap ?? "update");
  return swap === "update" || swap === "replace" ? htmx.address(targetOf(fragment), swap, "") : "";
}

/** Tells htmx the fragment's own swap, unless the handler or the sender has chosen one. */
function tellSwap({ client, ctx }: WaymarkRequest, fragment: AnyFragment, isRefused: boolean): void {
  if (client.kind !== "htmx" || !fragment.swap || ctx.res.hasHeader("HX-Reswap")) return;
  if (!isRefused && client.hasOwnSwap) return;
  const whenRefused = emptiesWhenRefused(fragment) ? HTMX_SWAPS.update : "none";
  ctx.set("HX-Reswap", isRefused ? whenRefused : HTMX_SWAPS[fragment.swap]);
}
