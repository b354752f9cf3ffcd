import { WaymarkError } from "../base/errors.ts";
import type { MaybeAsync } from "../base/maybe-async.ts";
import type { AnyFragment } from "./fragment.ts";
import type { RenderScope } from "./scope.ts";

/** What Waymark's tags need to know about the render that they are in. */
export interface Rendering {
  readonly scope: RenderScope;
  readonly slots: SlotSource | undefined;
  /** Absent while rendering to a string. */
  readonly stream: OpenPage | undefined;
}

/** A fragment's markup, or why there is none. The markup is undefined if its guard refused. */
export type Rendered =
  { readonly html: string | undefined; readonly error?: undefined } | { readonly error: Error };

/** The fragments that a view's slots can name. */
export interface SlotSource {
  /** The fragments that the handler gave, and after them those that they hold. */
  readonly all: readonly AnyFragment[];
  /** Present if the browser can ask for these fragments one by one. */
  readonly deferral: Deferral | undefined;
  /** Whether the view is, or stands in, the fragment that has this target. */
  isInside(target: string): boolean;
  /** @throws WaymarkError if there is none of that name. */
  named(name: string): AnyFragment;
  /** Notes that the view has a slot for this fragment, and reports a second one. */
  place(fragment: AnyFragment): void;
  /** Never rejects. */
  fill(fragment: AnyFragment): MaybeAsync<Rendered>;
  /** The markup of the view's own fragments by name, for engines that cannot wait while they render. */
  contents(): Promise<Record<string, string>>;
}

/** How a fragment is left out of an answer, for the browser to fetch by itself. */
export interface Deferral {
  /** Where a request that targets the fragment gets it. */
  url(): string;
  /** What to write for a browser that may run no scripts. */
  withoutScripts(): string;
  /** Present if the client shows nothing until the answer is complete. Resolves when it has waited long enough. */
  readonly patience: (() => Promise<void>) | undefined;
}

/** A page that is on its way to the client while it renders. */
export interface OpenPage {
  /** Present if a slow fragment may come after its slot: what to write for a browser that cannot place it. */
  readonly withoutScripts: (() => string) | undefined;
  checkpoint(): Checkpoint;
  /** Sends markup when it is ready, somewhere after the mark that this returns. The promise must not reject. */
  append(html: Promise<string>): string;
}

/** A place in a template. Write `mark` there; it is taken out again on the way. */
export interface Checkpoint {
  readonly mark: string;
  /** Resolves when all before the mark has been sent and read: true, or false if the client has left. */
  readonly reached: Promise<boolean>;
}

export function renderingOf($global: object): Rendering {
  const { waymark } = $global as { waymark?: Rendering };
  if (waymark) return waymark;
  throw new WaymarkError(
    "outside-waymark",
    "Waymark's tags need a request or a renderer. Render the template with ctx.view() or createRenderer(), not with template.render().",
  );
}
