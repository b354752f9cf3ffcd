// Every URL of the portal, with who may use it.
import { anyone, createRouter, signedLink } from "koa-waymark";
import { fileRoutes } from "koa-waymark/run";
import { signedIn, staff } from "./accounts/guards.ts";
import { savePassword, showPassword } from "./accounts/password-handlers.ts";
import { showSignIn, signIn, signOut } from "./accounts/sign-in-handlers.ts";
import { followOwnMenu, showHome } from "./home/handlers.ts";
import { switchLanguage } from "./language/switch.ts";
import { saveNewMember, showNewMember } from "./members/add/handlers.ts";
import { saveContact, showContact } from "./members/contact/handlers.ts";
import { member, staffOrSelf } from "./members/guards.ts";
import { showMembers } from "./members/list/handlers.ts";
import { listQuery } from "./members/list/query.ts";
import { showStatement } from "./members/statement/handlers.ts";
import * as summary from "./members/summary/handlers.ts";
import { checkHealth } from "./operations/health.ts";
import { showReport } from "./reports/handlers.ts";
import { transactionsPermitted } from "./transactions/guard.ts";
import { bookTransaction, showTransactions } from "./transactions/handlers.ts";

export const routes = createRouter()
  .nest(fileRoutes({ guards: anyone, names: { help: "/help", about: "/about" } }))
  .get("health", "/healthz", anyone, checkHealth)
  .get("sign-in", "/sign-in", anyone, showSignIn)
  .post("sign-in.send", "/sign-in", anyone, signIn)
  .post("sign-out", "/sign-out", anyone, signOut)
  .post("language", "/language", anyone, switchLanguage)
  .get("statement", "/statements/:id", signedLink, member, showStatement)

  .use(signedIn)
  .get("home", "/", showHome)
  .get("events", "/events", followOwnMenu)
  .get("password", "/password", showPassword)
  .post("password.save", "/password", savePassword)
  .get("reports", "/reports", staff, showReport)
  .get("members.list", "/members", staff, listQuery, showMembers)
  .get("members.new", "/members/new", staff, showNewMember)
  .post("members.add", "/members/new", staff, saveNewMember)
  .group("/members/:id", (one) =>
    one
      .use(staffOrSelf, member)
      .get("members.show", "", summary.showMember)
      .get("members.balance", "/fragments/balance", summary.showBalance)
      .get("members.activity", "/fragments/activity", summary.showActivity)
      .get("members.events", "/events", summary.followMember)
      .put("members.freeze", "/frozen", staff, summary.freeze)
      .delete("members.unfreeze", "/frozen", staff, summary.unfreeze)
      .get("contact", "/contact", showContact)
      .post("contact.save", "/contact", saveContact)
      .get("transactions", "/transactions", transactionsPermitted, showTransactions)
      .post("transactions.book", "/transactions", transactionsPermitted, bookTransaction),
  );
