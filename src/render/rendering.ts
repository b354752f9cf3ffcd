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

/** A fragment's markup, or why there is none. */
export type Rendered = { readonly html: string; readonly error?: undefined } | { readonly error: Error };

/** The fragments that a view's slots can name. */
export interface SlotSource {
  /** @throws WaymarkError if there is none of that name. */
  named(name: string): AnyFragment;
  /** Never rejects. */
  fill(fragment: AnyFragment): MaybeAsync<Rendered>;
  /** The markup of all fragments by name, for engines that cannot wait while they render. */
  contents(): Promise<Record<string, string>>;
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
