import { answers } from "./answers.ts";
import { forms } from "./forms.ts";
import { links } from "./links.ts";

/**
 * A scenario has markup and steps, and no expectations. Without `steps` it is one click on #go. `differs` names what
 * is left out of the comparison, each with its reason. Those with `isMain` also run in Firefox and WebKit.
 */
export const scenarios = Object.entries({ ...links, ...forms, ...answers });
