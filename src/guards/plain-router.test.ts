import fc from "fast-check";
import Koa from "koa";
import { anyone, createRouter, guard, waymark } from "koa-waymark";
import { parse } from "path-to-regexp";
import { expect, test } from "vitest";
import * as random from "../../test/random-routers.ts";
import { dispatch } from "../../test/random-routes.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 300);
const app = new Koa().on("error", () => {});

/** The reference has no part of Waymark's guards in it. */
const asMiddleware = (_, test) => async (ctx, next) => {
  if (await test({ state: ctx.state, params: ctx.params ?? {} })) return next();
  ctx.status = 403;
};

async function ask(middleware, { method, path }, { roles, host }) {
  const ctx = await dispatch(
    app,
    middleware,
    method,
    path,
    { roles, ran: [], entered: [], judged: [] },
    host,
  );
  return {
    status: ctx.status,
    body: ctx.body,
    ...ctx.state,
    refusal: ctx.state.judged.find(({ allowed }) => !allowed),
  };
}

const TWISTS = {
  "": (path) => path,
  "upper case": (path) => path.toUpperCase(),
  slash: (path) => `${path}/`,
  deeper: (path) => `${path}/1`,
  encoded: (path) => path.replace("/a", "/%61"),
};

function requestFor(routers, { aim, values, twist, method }) {
  const patterns = routers.flatMap(({ stack }) => stack.filter(({ methods }) => methods.length > 0));
  let i = aim;
  const fill = (token) => {
    if (token.type === "text") return token.value;
    const value = values[i++ % values.length];
    return token.type !== "group" ? value : value === "a" ? "" : token.tokens.map(fill).join("");
  };
  const { path = "/", methods = ["GET"] } = patterns[aim % patterns.length] ?? {};
  return {
    method: typeof method === "number" ? methods[method % methods.length] : method,
    path: TWISTS[twist](parse(path).tokens.map(fill).join("") || "/"),
  };
}

const describe = ({ method, path }, { host, roles }) =>
  `${method} ${path} on ${host} with the roles [${roles}]`;

/** Calls `check` with each visit to each generated app. */
async function forEachVisit(check) {
  const visits = fc.array(random.visit, { minLength: 8, maxLength: 8 });
  const property = fc.asyncProperty(random.app, visits, async (declared, visits) => {
    const site = buildOrSkip(declared);
    const pages = site.named.filter(({ method }) => method === "GET");
    const menu = ({ state }) =>
      pages.map(({ name }) => ({ caption: name, to: name, params: state.linkParams }));
    const probe = createRouter().get("menu", "/menu", anyone, async (ctx) => {
      const [id, team, rest, all] = ctx.query.value;
      ctx.state.linkParams = { id, team, rest, all };
      const { entries } = await ctx.menu.load();
      const offered = [];
      for (const { name, method } of site.named) {
        for (const path of linkOrNothing(ctx, name)) {
          const isShown =
            method === "GET"
              ? entries.some(({ caption }) => caption === name)
              : await ctx.links.allows(name, ctx.state.linkParams);
          offered.push({ name, method, path, isShown });
        }
      }
      ctx.body = offered;
    });
    const served = waymark({
      routers: [probe, ...site.routers],
      unchecked: site.routers,
      use: site.use,
      menu,
    });
    for (const visit of visits) await check({ ...site, declared, served }, visit);
  });
  await fc.assert(property, { numRuns: RUNS });
}

function buildOrSkip(declared) {
  try {
    return random.build(declared, guard);
  } catch (error) {
    // Some nestings by `use(child.routes())` crash inside @koa/router itself.
    fc.pre(!JSON.stringify(declared).includes("use routes") && !error.message.includes("Too many"));
    throw error;
  }
}

function linkOrNothing(ctx, name) {
  try {
    return [ctx.links.to(name, ctx.state.linkParams)];
  } catch {
    return [];
  }
}

test(
  "what the plain router refuses is refused, and a guard judges what that router shows it",
  { timeout: RUNS * 200 },
  async () => {
    const seen = { refused: 0, answered: 0, passedBy: 0, stricter: 0 };
    await forEachVisit(async ({ routers, steps, declared, served }, visit) => {
      const request = requestFor(routers, visit);
      const built = random.build(declared, asMiddleware, visit.host);
      const reference = [...built.use, ...built.routers.map((router) => router.routes())];
      const [plain, ours] = [await ask(reference, request, visit), await ask(served, request, visit)];
      const said = describe(request, visit);

      const groupOf = (refusal) => steps[refusal?.id]?.isInUse && steps[refusal.id].within.at(-1);
      const behind = (refusal, { ran }) =>
        ran.filter((id) => id > refusal.id && steps[id].within.includes(groupOf(refusal)));
      const shownByPlain = ({ id }) => plain.judged.find((each) => each.id === id)?.value;

      if (groupOf(ours.refusal) && ours.status !== 403 && behind(ours.refusal, plain).length > 0) {
        // The plain router left a group's guard without its parameter, and so ran middleware that it protects.
        expect([shownByPlain(ours.refusal), behind(ours.refusal, ours)], said).toEqual([undefined, []]);
        return;
      }

      const refuser = steps[plain.refusal?.id];
      if (groupOf(plain.refusal) && ours.ran.length >= plain.ran.length) {
        // The guard of a group does not turn away requests for other routes, but nothing behind it in the group runs.
        expect(behind(plain.refusal, ours), said).toEqual([]);
        expect(ours.ran.slice(0, plain.ran.length), said).toEqual(plain.ran);
        if (ours.status !== 403) return void seen.passedBy++;
      } else {
        expect(plain.ran.slice(0, ours.ran.length), said).toEqual(ours.ran);
      }

      if (refuser) {
        expect(ours.status, said).toBe(403);
        seen.refused++;
      } else if (ours.status === 403) {
        // Stricter only through a guard in use() that the plain router skipped, or left without the parameter.
        expect([steps[ours.refusal.id].isInUse, shownByPlain(ours.refusal)], said).toEqual([true, undefined]);
        seen.stricter++;
      } else {
        expect([ours.status, ours.ran], said).toEqual([plain.status, plain.ran]);
        if (ours.status === 200) seen.answered++;
      }
    });
    expect(Math.min(seen.refused, seen.answered)).toBeGreaterThan(RUNS / 2);
    expect(Math.min(seen.passedBy, seen.stricter)).toBeGreaterThan(RUNS / 100);
  },
);

test(
  "no route runs without the pathless guards before it, nor before those in the option use have judged its parameters",
  { timeout: RUNS * 200 },
  async () => {
    const seen = { pathless: 0, withValue: 0 };
    await forEachVisit(async ({ routers, steps, served }, visit) => {
      const request = requestFor(routers, visit);
      const { ran, entered, judged } = await ask(served, request, visit);
      const passed = judged.filter(({ allowed }) => allowed);
      const pathless = ran.flatMap((id) => steps[id].behind ?? []);
      const ofApp = entered.flatMap((params) =>
        steps.flatMap(({ isOfApp, reads }, id) => (isOfApp ? { id, value: params[reads] } : [])),
      );
      const wanted = [...pathless.map((id) => ({ id })), ...ofApp].map((each) =>
        expect.objectContaining(each),
      );
      expect(passed, describe(request, visit)).toEqual(expect.arrayContaining(wanted));
      seen.pathless += pathless.length;
      seen.withValue += ofApp.filter(({ value }) => value !== undefined).length;
    });
    expect(seen.pathless).toBeGreaterThan(RUNS / 5);
    expect(seen.withValue).toBeGreaterThan(RUNS / 20);
  },
);

test(
  "a menu entry shows, and a form is allowed, exactly when its request gets in",
  { timeout: RUNS * 200 },
  async () => {
    const seen = { true: 0, false: 0 };
    await forEachVisit(async ({ steps, served }, visit) => {
      const path = `/menu?value=${visit.values.join("&value=")}`;
      const { body: offered = [] } = await ask(served, { method: "GET", path }, visit);
      for (const { name, isShown, ...request } of offered) {
        const { ran, status } = await ask(served, request, visit);
        // A menu cannot run the app's middleware, so it knows nothing of what that changes or answers.
        const isForeign = ({ kind, name: owner }) =>
          kind !== "pass" && !(kind === "answer" && owner === name);
        const own = ran.map((id) => steps[id]);
        if (
          own.some(isForeign) ||
          own.some((step, i) => step.kind === "answer" && steps[ran[i] + 1]?.name === name)
        )
          continue;
        expect(isShown, `${name}: ${describe(request, visit)}`).toBe(status === 200);
        seen[isShown]++;
      }
    });
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(RUNS / 2);
  },
);
