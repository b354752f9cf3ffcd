import Router from "@koa/router";
import { allOf, anyone, guard, signedLink, waymark } from "koa-waymark";
import { describe, expect, test } from "vitest";
import { serve } from "../../test/serve.ts";
import { say } from "../../test/site.ts";

describe("a verdict does not hold for", () => {
  test("other parameters that read the same when they are joined", async () => {
    const inTeam = guard("in team", ({ params }) => params.a === "1");
    const router = new Router().get("doc", "/:a/:b", inTeam, (ctx) =>
      ctx.forward("secret", { a: "1b2", b: "3" }),
    );
    router.get("secret", "/secret/:a/:b", inTeam, say("secret"));
    const { status } = await serve(waymark({ routers: [router] }));
    expect(await status("/1/2b3")).toBe(403);
  });

  test("another record that a loader has put in a parameter's place", async () => {
    const own = guard("own", ({ params }) => params.doc.owner === "ann");
    const router = new Router()
      .param("doc", (owner, ctx, next) => ((ctx.params.doc = { owner }), next()))
      .get("next", "/:doc/next", own, (ctx) => ctx.forward("doc", { doc: "bob" }))
      .get("doc", "/:doc", own, say("doc"));
    const { status } = await serve(waymark({ routers: [router] }));
    expect([await status("/ann"), await status("/ann/next")]).toEqual([200, 403]);
  });

  test.each([
    ["alone", signedLink],
    ["with another guard", allOf([guard("yes", () => true), signedLink])],
  ])("the same path without its signature, where signedLink stands %s", async (_, signed) => {
    const router = new Router().get("file", "/file", signed, say("file")).get("/", anyone, async (ctx) => {
      const allows = (options) => ctx.links.allows("file", {}, options);
      ctx.body = [await allows({ signedFor: 60 }), await allows()];
    });
    const { text } = await serve(waymark({ routers: [router], secret: "s".repeat(32) }));
    expect(await text("/")).toBe("[true,false]");
  });
});
