import type { Visit } from "../app/visit.ts";
import { WaymarkError } from "../errors.ts";
import type { Slots } from "../fragments/slots.ts";
import type { PageStream } from "../streaming/page-stream.ts";

/** What Waymark's tags need to know about the render that they are in. */
export interface Rendering {
  readonly visit: Visit;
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
