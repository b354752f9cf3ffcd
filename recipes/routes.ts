import { anyone, createRouter } from "koa-waymark";
import { activeSearch } from "./active-search/routes.ts";
import { bulkActions } from "./bulk-actions/routes.ts";
import { clickToEdit } from "./click-to-edit/routes.ts";
import { dependentSelects } from "./dependent-selects/routes.ts";
import { dialog } from "./dialog/routes.ts";
import { downloads } from "./downloads/routes.ts";
import { formRows } from "./form-rows/routes.ts";
import { job } from "./job/routes.ts";
import { liveList } from "./live-list/routes.ts";
import { loadMore } from "./load-more/routes.ts";
import { mail } from "./mail/routes.ts";
import { site } from "./site/routes.ts";
import { table } from "./table/routes.ts";
import { tabs } from "./tabs/routes.ts";
import { tally } from "./tally/routes.ts";
import { upload } from "./upload/routes.ts";
import { wizard } from "./wizard/routes.ts";

export const routes = createRouter()
  .use(anyone)
  .nest(site)
  .nest(activeSearch)
  .nest(table)
  .nest(downloads)
  .nest(loadMore)
  .nest(clickToEdit)
  .nest(bulkActions)
  .nest(tally)
  .nest(dialog)
  .nest(tabs)
  .nest(dependentSelects)
  .nest(formRows)
  .nest(wizard)
  .nest(upload)
  .nest(job)
  .nest(liveList)
  .nest(mail);
