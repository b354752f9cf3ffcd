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
  if (await test({ state: ctx.state, params: ctx.params })) return next();
  ctx.status = 403;
};

async function ask(middleware, path, { roles, host }) {
  const ctx = await dispatch(app, middleware, "GET", path, { roles, ran: [], judged: [] }, host);
  return {
    status: ctx.status,
    body: ctx.body,
    ...ctx.state,
    refusal: ctx.state.judged.find(({ allowed }) => !allowed),
  };
}

function pathFor(routers, { aim, values, twist }) {
  const patterns = routers.flatMap(({ stack }) => stack.filter(({ methods }) => methods.length > 0));
  let i = aim;
  const fill = (token) => {
    if (token.type === "text") return token.value;
    const value = values[i++ % values.length];
    return token.type !== "group" ? value : value === "a" ? "" : token.tokens.map(fill).join("");
  };
  const path =
    parse(patterns[aim % patterns.length]?.path ?? "/")
      .tokens.map(fill)
      .join("") || "/";
  return twist === "upper case" ? path.toUpperCase() : path + { slash: "/", deeper: "/1", "": "" }[twist];
}

/** Calls `check` with each visit to each generated app. */
async function forEachVisit(check) {
  const visits = fc.array(random.visit, { minLength: 8, maxLength: 8 });
  const property = fc.asyncProperty(random.routers, visits, async (declared, visits) => {
    const site = buildOrSkip(declared);
    const menu = ({ state }) => site.names.map((to) => ({ caption: to, to, params: state.linkParams }));
    const probe = createRouter().get("menu", "/menu", anyone, async (ctx) => {
      const [id, team, rest, all] = ctx.query.value;
      ctx.state.linkParams = { id, team, rest, all };
      const { entries } = await ctx.menu.load();
      ctx.body = site.names.flatMap((name) => {
        const isShown = entries.some(({ caption }) => caption === name);
        return linkOrNothing(ctx, name).map((path) => ({ name, path, isShown }));
      });
    });
    const served = waymark({ routers: [probe, ...site.routers], unchecked: site.routers, menu });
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
      const path = pathFor(routers, visit);
      const reference = random
        .build(declared, asMiddleware, visit.host)
        .routers.map((router) => router.routes());
      const [plain, ours] = [await ask(reference, path, visit), await ask(served, path, visit)];
      const said = `GET ${path} on ${visit.host} with the roles [${visit.roles}]`;

      const refuser = steps[plain.refusal?.id];
      const nesting = refuser?.isInUse && refuser.within.at(-1);
      if (nesting && ours.ran.length >= plain.ran.length) {
        // The guard of a group does not turn away requests for other routes, but nothing behind it in the group runs.
        const behind = ours.ran.filter((id) => id > plain.refusal.id && steps[id].within.includes(nesting));
        expect(behind, said).toEqual([]);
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
        const shown = plain.judged.find(({ id }) => id === ours.refusal.id);
        expect([steps[ours.refusal.id].isInUse, shown?.value], said).toEqual([true, undefined]);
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
  "no route runs without the pathless guards that were declared before it",
  { timeout: RUNS * 200 },
  async () => {
    let required = 0;
    await forEachVisit(async ({ routers, steps, served }, visit) => {
      const path = pathFor(routers, visit);
      const { ran, judged } = await ask(served, path, visit);
      const passed = judged.filter(({ allowed }) => allowed).map(({ id }) => id);
      const wanted = ran.flatMap((id) => steps[id].behind ?? []);
      expect(passed, path).toEqual(expect.arrayContaining(wanted));
      required += wanted.length;
    });
    expect(required).toBeGreaterThan(RUNS / 5);
  },
);

test("a menu entry shows exactly when its request gets in", { timeout: RUNS * 200 }, async () => {
  const seen = { true: 0, false: 0 };
  await forEachVisit(async ({ steps, served }, visit) => {
    const { body: entries } = await ask(served, `/menu?value=${visit.values.join("&value=")}`, visit);
    for (const { name, path, isShown } of entries) {
      const { ran, status } = await ask(served, path, visit);
      // A menu cannot run the app's middleware, so it knows nothing of what that changes or answers.
      const isForeign = ({ kind, name: owner }) => kind !== "pass" && !(kind === "answer" && owner === name);
      const own = ran.map((id) => steps[id]);
      if (
        own.some(isForeign) ||
        own.some((step, i) => step.kind === "answer" && steps[ran[i] + 1]?.name === name)
      )
        continue;
      expect(isShown, `${name} at ${path} on ${visit.host} with the roles [${visit.roles}]`).toBe(
        status === 200,
      );
      seen[isShown]++;
    }
  });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(RUNS / 2);
});
