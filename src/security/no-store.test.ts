import Router from "@koa/router";
import { anyone, fragment, guard, waymark } from "koa-waymark";
import { expect, test } from "vitest";
import { serve } from "../../test/serve.ts";
import { say } from "../../test/site.ts";
import Text from "../../test/views/text.marko";

const signedIn = guard("signed in", ({ state }) => state.user, { otherwise: 404 });

test.each([
  ["an open page", "/", null],
  ["a guarded page", "/page", "no-store"],
  ["its data", "/page?as=json", "no-store"],
  ["a body of the handler's own", "/own", "no-store"],
  ["a route in a guarded group", "/group/page", "no-store"],
  ["a forward to a guarded page", "/forward", "no-store"],
  ["the error page behind a guard", "/fails", "no-store"],
  ["an open page with a guarded fragment", "/open", "no-store"],
  ["that fragment alone", "/open?alone=1", "no-store"],
  ["an open page with such a fragment inside an open one", "/open?nested=1", "no-store"],
  ["a refusal", "/page?anonymous=1", "no-store"],
  ["a page whose handler sets its caching", "/page?own=private,max-age=60", "private,max-age=60"],
  ["a page whose caching earlier middleware sets", "/page?earlier=no-cache", "no-cache"],
  ["a page with Expires", "/page?expires=0", null],
])("%s (%s) has Cache-Control: %s", async (_, path, expected) => {
  const router = new Router()
    .use("/group", signedIn)
    .get("/group/page", say("In the group"))
    .get("/", anyone, say("Open"))
    .get("/open", anyone, (ctx) => {
      const part = fragment("part", Text, { text: "Private" }, { guard: signedIn });
      const fragments = [ctx.query.nested ? fragment("outer", Text, {}, { fragments: [part] }) : part];
      return ctx.query.alone ? ctx.fragment(part) : ctx.view(Text, {}, { fragments });
    })
    .get("/own", signedIn, say("Own"))
    .get("/forward", anyone, (ctx) => ctx.forward("page"))
    .get("/fails", signedIn, (ctx) => ctx.throw(410))
    .get("page", "/page", signedIn, (ctx) => {
      if (ctx.query.own) ctx.set("Cache-Control", ctx.query.own);
      if (ctx.query.expires) ctx.set("Expires", ctx.query.expires);
      return ctx.view(Text, { text: "Private" }, { expose: ["text"], as: ctx.query.as });
    });
  const earlier = (ctx, next) => {
    ctx.state.user = !ctx.query.anonymous;
    if (ctx.query.earlier) ctx.set("Cache-Control", ctx.query.earlier);
    return next();
  };
  const { request } = await serve([earlier, waymark({ routers: [router], errorPage: say("Sorry") })]);
  expect((await request(path)).headers.get("Cache-Control")).toBe(expected);
});
