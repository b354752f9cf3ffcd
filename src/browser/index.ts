// What htmx and Turbo need in the browser to work with Waymark. `<way-head>` brings it along.
import { announcePages } from "./defaults/announce.ts";
import { followDeploys } from "./defaults/deploys.ts";
import { noteFailures } from "./defaults/failures.ts";
import { handleFiles } from "./defaults/files.ts";
import { keepHistory } from "./defaults/history.ts";
import { htmlRules } from "./defaults/html-rules.ts";
import { lastClickWins } from "./defaults/last-click.ts";
import { followRedirects } from "./defaults/redirects.ts";
import { sendOnce } from "./defaults/send-once.ts";
import { trackEdits } from "./edits.ts";
import { concerns } from "./exchange.ts";
import { checkFields } from "./forms.ts";
import { nonce } from "./head.ts";
import { fillBlockedSlots } from "./late-slots.ts";
import { adaptLibraries } from "./libraries/library.ts";
import { defineLive } from "./live.ts";
import { redrawForms } from "./redraw.ts";

// Each request of a library goes down this list at each of its stages, until one concern takes it over.
concerns.push(
  trackEdits(),
  htmlRules,
  sendOnce,
  lastClickWins,
  followRedirects,
  noteFailures(),
  handleFiles,
  followDeploys(),
  keepHistory(),
  announcePages,
);
adaptLibraries();
checkFields();
fillBlockedSlots(nonce);
redrawForms();
defineLive();

// Scripts run here, so slow fragments need not come in order.
document.cookie = "waymark-in-order=; path=/; max-age=0";
