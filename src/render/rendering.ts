import type { WaymarkRequest } from "../request/request.ts";
import { WaymarkError } from "../base/errors.ts";
import type { Slots } from "./slots.ts";
import type { PageStream } from "../answers/page-stream.ts";

/** What Waymark's tags need to know about the render that they are in. */
export interface Rendering {
  readonly request: WaymarkRequest;
  readonly slots: Slots | undefined;
  /** Absent while rendering to a string. */
  readonly stream: PageStream | undefined;
}

export function renderingOf($global: object): Rendering {
  const { waymark } = $global as { waymark?: Rendering };
  if (waymark) return waymark;
  throw new WaymarkError(
    "outside-waymark",
    "Waymark's tags need a request. Render the template with ctx.view(), not with template.render().",
  );
}
