// The little that htmx and Turbo need in the browser to work with Waymark. `<way-head>` brings it along.
import { checkFields } from "./forms.ts";
import { adaptHtmx } from "./htmx.ts";
import { fillBlockedSlots } from "./late-slots.ts";
import { defineLive } from "./live.ts";
import { redrawForms } from "./redraw.ts";
import { adaptTurbo } from "./turbo.ts";

// Read once: a swapped page brings its own head, but the policy stays that of the first.
const nonce = document.querySelector<HTMLElement>("meta[property=csp-nonce]")?.nonce;
const headers: Record<string, string> = nonce ? { "Waymark-Nonce": nonce } : {};

adaptHtmx(headers);
adaptTurbo(headers, nonce);
checkFields();
fillBlockedSlots(nonce);
redrawForms();
defineLive(headers);

// Scripts run here, so slow fragments need not come in order.
document.cookie = "waymark-in-order=; path=/; max-age=0";
