import { Router } from "@koa/router";
import Koa from "koa";
import { allOf, anyOf, anyone, createRouter, guard, waymark } from "koa-waymark";
import { assertGuard, guardsOf } from "koa-waymark/testing";
import { expect, test } from "vitest";

const [signedIn, staff, self, audited] = ["signed in", "staff", "self", "audited"].map((name) =>
  guard(name, () => true),
);
const office = createRouter()
  .use(allOf([staff, allOf([audited])], { name: "auditor" }))
  .get("audit", "/audit", () => {});
const router = createRouter()
  .get("home", "/", anyone, () => {})
  .use(signedIn)
  .nest(office, "/office")
  .get("member", "/members/:id", anyOf([staff, self]), () => {})
  .use("/new", staff)
  .get("report", ["/new/report", "/old/report"], () => {});
const plain = new Router().post("/hook", staff, () => {});
const site = waymark({ routers: [router, plain] });

test("guards are seen through use(), nesting and allOf", () => {
  expect(guardsOf(site, "audit")).toEqual(["signed in", "auditor", "staff", "allOf(audited)", "audited"]);
  expect(guardsOf(new Koa().use(site), "member")).toEqual(["signed in", "anyOf(staff, self)"]);
  expect(guardsOf(site, "POST /hook")).toEqual(["staff"]);
  assertGuard(site, "audit", audited);
  assertGuard(site, "audit", "signed in");
});

test("the assertion fails for a guard that can be got around", () => {
  expect(() => assertGuard(site, "home", staff)).toThrow(
    'GET / ("home") does not carry the guard "staff". It carries "anyone".',
  );
  expect(() => assertGuard(site, "member", staff)).toThrow("does not carry");
  expect(() => assertGuard(site, "report", staff)).toThrow("GET /old/report");
  expect(() =>
    assertGuard(
      site,
      "audit",
      guard("staff", () => true),
    ),
  ).toThrow("another guard of the same name");
});

test("mistakes are named", () => {
  expect(() => guardsOf(site, "hom")).toThrow('Did you mean "home"?');
  expect(() => guardsOf(site, "GET /hook")).toThrow('Did you mean "POST /hook"?');
  expect(() => guardsOf(router, "home")).toThrow("Pass what waymark() returned");
});
