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
import { adaptLibraries } from "./libraries/library.ts";
import { aimAtFragments } from "./tags/aim.ts";
import { watchSenders } from "./tags/before-sending.ts";
import { checkFields } from "./tags/check-fields.ts";
import { deferSlots } from "./tags/deferred.ts";
import { closeDialogs } from "./tags/dialogs.ts";
import { fillBlockedSlots } from "./tags/late-slots.ts";
import { defineLive } from "./tags/live.ts";
import { redrawForms } from "./tags/redraw.ts";
import { sendFormsOnEdit } from "./tags/send-on.ts";
import { watchPage } from "./tags/watch-page.ts";

// Each request of a library goes down this list at each of its stages, until one concern takes it over.
concerns.push(
  trackEdits(),
  htmlRules,
  sendOnce,
  lastClickWins,
  followRedirects,
  closeDialogs,
  noteFailures(),
  handleFiles,
  followDeploys(),
  announcePages,
  keepHistory(),
  aimAtFragments,
  deferSlots,
);
adaptLibraries();
checkFields();
fillBlockedSlots();
redrawForms();
watchSenders();
sendFormsOnEdit();
watchPage();
defineLive();

// Scripts run here, so slow fragments need not come in order.
document.cookie = "waymark-in-order=; path=/; max-age=0";
