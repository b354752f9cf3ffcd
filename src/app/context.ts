import type { Context } from "koa";
import { ignoreDisconnects } from "../answers/disconnects.ts";
import { forward, type ForwardOptions } from "../answers/forward.ts";
import { type FragmentsOptions, sendFragment, sendFragments } from "../answers/fragments.ts";
import { type RedirectOptions, redirectTo } from "../answers/redirect.ts";
import { refuseLateRedirects } from "../answers/too-late.ts";
import { startAnswer } from "../answers/unawaited.ts";
import { sendView, type ViewOptions } from "../answers/view.ts";
import type { MaybeAsync } from "../base/maybe-async.ts";
import type { Client } from "../clients/client-types.ts";
import { flashOf } from "../flash/flash.ts";
import { toFlashMessage } from "../flash/flash-arguments.ts";
import type { FlashKind } from "../flash/flash-cookie.ts";
import type { LinkArguments, LinkTarget } from "../links/link-types.ts";
import type { Bus } from "../live/bus.ts";
import { followPage, isFollowingPage } from "../live/follow-page.ts";
import { type LiveOptions, sendLive } from "../live/live.ts";
import { liveOf } from "../live/request.ts";
import { type FragmentSource, sendStream } from "../live/stream.ts";
import type { Menu } from "../menus/menu-types.ts";
import type { Translate } from "../messages/bundles.ts";
import type { Format } from "../messages/format.ts";
import type { Fragment } from "../render/fragment.ts";
import type { RequestLinks } from "../render/request-links.ts";
import type { OwnInput, View } from "../render/view-types.ts";
import { REQUEST, type WaymarkRequest, requestOf } from "../request/request.ts";

/** What `waymark()` adds to Koa's `ctx`. */
export interface WaymarkContext {
  readonly links: RequestLinks;
  readonly menu: Menu;
  readonly client: Client;
  readonly locale: string;
  readonly t: Translate;
  readonly format: Format;
  /** For inline scripts in markup that the app writes itself. */
  readonly cspNonce: string;

  /**
   * Answers with a view: as a page, as the fragment that the request targets, or as data such as JSON.
   * Resolves when the first bytes are ready, and rejects if the view fails before that.
   *
   * ```ts
   * await ctx.view(MemberPage, { member }, { fragments: [balance], expose: ["member"] });
   * ```
   */
  view<Input = object, Model extends OwnInput<Input> = OwnInput<Input>>(
    view: View<Input>,
    ...rest: {} extends OwnInput<Input>
      ? [model?: Model, options?: ViewOptions<NoInfer<Model>>]
      : [model: Model, options?: ViewOptions<NoInfer<Model>>]
  ): Promise<void>;

  /** Answers with the markup of one fragment, as a partial endpoint does. */
  fragment<Shared extends object = {}>(fragment: Fragment<NoInfer<Shared>>, model?: Shared): Promise<void>;

  /**
   * Answers with several fragments, each sent to its own target.
   *
   * ```ts
   * await ctx.fragments([balance, activity], { otherwise: () => ctx.redirectTo("members.show", member) });
   * ```
   */
  fragments<Shared extends object = {}>(
    fragments: readonly Fragment<NoInfer<Shared>>[],
    options?: FragmentsOptions<Shared>,
  ): Promise<void>;

  /**
   * Answers with server-sent events, one for each step of an async sequence of fragments.
   * Resolves when the stream is open.
   */
  stream(source: FragmentSource): Promise<void>;

  /**
   * Answers with the stream that `<way-live>` subscribes to: the fragments for each change to a topic.
   * Resolves when the stream is open, or when a bus that is down has made the answer a 503.
   *
   * ```ts
   * await ctx.live({ topic: `member:${id}`, current: () => [balance, activity] });
   * ```
   */
  live<Change = unknown>(options: LiveOptions<Change>): Promise<void>;

  /** Publishes a change on the app's bus. */
  publish: Bus["publish"];

  /**
   * Leaves a message for `<way-flash>`, in this answer or else on the next page. The text may be a key in the
   * bundles, and the kind is "success" by default.
   */
  flash(text: string, kind?: FlashKind): void;

  /** Redirects to a route: with 302 after GET, and 303 otherwise. */
  redirectTo<Target extends LinkTarget>(
    target: Target,
    ...rest: LinkArguments<Target, RedirectOptions>
  ): void;

  /**
   * Lets another route answer, inside the server and after its own guards.
   * @throws WaymarkError for a loop.
   */
  forward<Target extends LinkTarget>(
    target: Target,
    ...rest: LinkArguments<Target, ForwardOptions>
  ): Promise<void>;

  /** Call this after changing what guards or the locale depend on, so that the answer's menu and links show it. */
  recheck(): void;
}

declare module "koa" {
  interface DefaultContext extends WaymarkContext {}
}

const MEMBERS: { [Name in keyof WaymarkContext]: (request: WaymarkRequest) => unknown } = {
  links: (request) => request.links,
  menu: (request) => request.menu,
  client: (request) => request.client,
  locale: (request) => request.locale,
  t: (request) => request.t,
  format: (request) => request.format,
  cspNonce: (request) => request.nonce,
  view:
    (request) =>
    (view: View<never>, model: object = {}, options: ViewOptions = {}) =>
      isFollowingPage(request, view)
        ? startAnswer(request, () => followPage(request, model, options))
        : startAnswer(request, () => sendView(request, view, model, options)),
  fragment:
    (request) =>
    (fragment: Fragment<never>, model: object = {}) =>
      answerInPart(request, () => sendFragment(request, fragment, model)),
  fragments:
    (request) =>
    (fragments: Fragment<object>[], options: FragmentsOptions<object> = {}) =>
      answerInPart(request, () => sendFragments(request, fragments, options)),
  stream: (request) => (source: FragmentSource) => answerInPart(request, () => sendStream(request, source)),
  live: (request) => (options: LiveOptions<never>) => answerInPart(request, () => sendLive(request, options)),
  publish: (request) => (topic: string, change?: unknown) => liveOf(request).bus.publish(topic, change),
  flash: (request) => (text: string, kind?: FlashKind) => flashOf(request).add(toFlashMessage(text, kind)),
  redirectTo: (request) => redirectTo.bind(undefined, request),
  forward: (request) => (target: string, params?: object, options?: ForwardOptions) =>
    startAnswer(request, () => forward(request, target, params, options)),
  recheck: (request) => () => request.recheck(),
};

const extended = new WeakSet<object>();

/** Gives `ctx` its members. They go onto the app's prototype, once, so a request pays for none. */
export function extendContext({ app }: Context): void {
  const prototype = app.context;
  if (extended.has(prototype)) return;
  extended.add(prototype);
  ignoreDisconnects(prototype);
  refuseLateRedirects(app.response);
  for (const [name, read] of Object.entries(MEMBERS)) {
    // An app that is adopting Waymark may have a `ctx.t` or a `ctx.locale` of its own. Those stay.
    if (name in prototype) continue;
    Object.defineProperty(prototype, name, {
      configurable: true,
      get(this: Context) {
        return REQUEST in this ? read(requestOf(this)) : undefined;
      },
      set(this: Context, value: unknown) {
        Object.defineProperty(this, name, { value, configurable: true, enumerable: true, writable: true });
      },
    });
  }
}

function answerInPart(request: WaymarkRequest, send: () => MaybeAsync<void>): Promise<void> {
  request.showOnBrowserPage();
  return startAnswer(request, send);
}
