// Generates routers as data, and builds them with real guards or with plain middleware in their place.
import fc from "fast-check";
import { createRouter } from "koa-waymark";

/** Few words and names, so that paths collide and parameters hide each other. */
const piece = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom("/a", "/a", "/b", "/:id", "/:id", "/:team") },
  fc.constantFrom("{/b}", "{/:id}", "/*rest", "{/*all}", "/c\\+\\+", "/a.b", "/v:id"),
);
const pattern = (minLength) =>
  fc.array(piece, { minLength, maxLength: 2 }).map((pieces) => pieces.join("") || "/");

/** A guard refuses one value of one parameter, or else goes by the user's roles. */
const guard = fc.record({
  kind: fc.constant("guard"),
  reads: fc.constantFrom("role", "id", "id", "team", "rest"),
  refuses: fc.constantFrom("1", "2"),
  isAsync: fc.boolean(),
});
const action = (...kinds) => fc.record({ kind: fc.constantFrom(...kinds) });
const middleware = fc.oneof(
  { weight: 3, arbitrary: action("pass", "pass", "answer") },
  action("change params", "change path", "change router path"),
);
const steps = (minLength) =>
  fc.array(fc.oneof({ weight: 3, arbitrary: guard }, middleware), { minLength, maxLength: 2 });

const methods = fc.oneof(
  { weight: 2, arbitrary: fc.constant(["GET"]) },
  fc.constantFrom(["POST"], ["DELETE"], ["PUT", "PATCH"], ["GET", "POST", "DELETE"]),
);

const options = fc
  .tuple(
    fc.option(pattern(1), { nil: undefined, freq: 2 }),
    fc.oneof(
      { weight: 3, arbitrary: fc.constant({}) },
      fc.record(
        {
          host: fc.constant("admin.test"),
          strict: fc.constant(true),
          sensitive: fc.constant(true),
          exclusive: fc.constantFrom(true, "specificity"),
        },
        { requiredKeys: [] },
      ),
    ),
  )
  .map(([prefix, rest]) => ({ prefix, ...rest }));

const { router } = fc.letrec((tie) => ({
  router: fc.record({ options, layers: fc.array(tie("layer"), { minLength: 1, maxLength: 4 }) }),
  layer: fc.oneof({ maxDepth: 2 }, tie("own"), tie("own"), tie("nested")),
  own: fc.oneof(
    {
      weight: 3,
      arbitrary: fc.record({
        kind: fc.constant("route"),
        methods,
        path: pattern(0),
        steps: steps(0),
        end: action("answer", "answer", "pass"),
      }),
    },
    fc.record({
      kind: fc.constant("route"),
      methods,
      path: fc.constant("{/*all}"),
      steps: steps(0),
      end: action("pass"),
    }),
    {
      weight: 4,
      arbitrary: fc.record({
        kind: fc.constant("use"),
        path: fc.oneof(
          fc.constant(undefined),
          fc.oneof({ weight: 6, arbitrary: pattern(0) }, fc.constant(/^\/a/)),
        ),
        steps: steps(1),
      }),
    },
    fc.record({
      kind: fc.constant("param"),
      name: fc.constantFrom("id", "team"),
      step: action("pass", "change params"),
    }),
  ),
  nested: fc.record({
    kind: fc.constantFrom("group", "nest", "use routes"),
    path: fc.option(pattern(1), { nil: "", freq: 3 }),
    child: tie("router"),
  }),
}));

/** An app's routers, and the guards in its option `use`. */
export const app = fc.record({
  routers: fc.array(router, { minLength: 1, maxLength: 2 }),
  use: fc.oneof({ weight: 2, arbitrary: fc.constant([]) }, fc.array(guard, { minLength: 1, maxLength: 2 })),
});

/** "%31" and "%32" are "1" and "2", which guards refuse. "%2531" is neither, unless it is decoded twice. */
const value = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom("1", "2", "a") },
  fc.constantFrom("%31", "%32", "%2531", "1%2Fa", "%C3%A9", "%"),
);

export const visit = fc.record({
  /** Chooses a route, whose pattern is filled with the values. */
  aim: fc.nat(),
  values: fc.array(value, { minLength: 5, maxLength: 5 }),
  twist: fc.constantFrom("", "", "", "", "", "upper case", "slash", "deeper", "encoded"),
  /** A number chooses among the methods of the route. */
  method: fc.oneof(
    { weight: 4, arbitrary: fc.nat() },
    fc.constantFrom("GET", "HEAD", "POST", "DELETE", "OPTIONS"),
  ),
  roles: fc.subarray(["1", "2"]),
  host: fc.constantFrom("admin.test", "admin.test", "www.test"),
});

/**
 * Builds the routers and `use`. Each function notes in `ctx.state.ran` that it ran, and `steps` says for each number where
 * that function was declared. `toGuard(name, test)` makes the guards. With `host`, a child that `nest()` keeps
 * from that host is left out, since the plain router would forget its host.
 */
export function build(declared, toGuard, host) {
  const steps = [];
  const named = [];

  const make = (step, place) => {
    const id = steps.push({ ...step, ...place }) - 1;
    if (step.kind === "guard") return toGuard(`${id}`, (input) => judge(id, step, input));
    return function run(ctx, next) {
      ctx.state.ran.push(id);
      if (place.isInRoute) ctx.state.entered.push(ownParams(ctx, run));
      if (step.kind === "answer") return void (ctx.body = "answer");
      if (step.kind === "change params") ctx.params.id = ctx.params.id === "1" ? "2" : "1";
      if (step.kind === "change path") ctx.path = "/a/1";
      if (step.kind === "change router path") ctx.newRouterPath = "/b/2";
      return next();
    };
  };

  // `within` lists the enclosing calls of group() and nest(), and `behind` the pathless guards of enclosing routers.
  const declare = (router, layers, { within, behind }) => {
    for (const layer of layers) {
      if (layer.kind === "route") {
        const name = layer.end.kind === "answer" ? `r${steps.length}` : undefined;
        const stack = [...layer.steps, layer.end].map((step) =>
          make(step, { within, behind, name, isInRoute: true }),
        );
        router.register(layer.path, layer.methods, stack, { name });
        if (name) named.push({ name, method: layer.methods[0] });
      } else if (layer.kind === "use") {
        for (const step of layer.steps) {
          router.use(...(layer.path ? [layer.path] : []), make(step, { within, isInUse: true }));
          if (step.kind === "guard" && !layer.path) behind = [...behind, steps.length - 1];
        }
      } else if (layer.kind === "param") {
        const run = make(layer.step, { within: [] });
        router.param(layer.name, (_, ctx, next) => run(ctx, next));
      } else {
        const { options, layers } = layer.child;
        const place = {
          within:
            layer.kind === "use routes" ? within : [...within, steps.length + layer.kind + within.length],
          behind,
        };
        const child = () => declare(createRouter(options), layers, place);
        if (layer.kind === "group") router.group(layer.path, (group) => declare(group, layers, place));
        else if (layer.kind === "use routes") router.use(layer.path, child().routes());
        else if (host && options.host && options.host !== host) child();
        else router.nest(child(), layer.path);
      }
    }
    return router;
  };

  const built = declared.routers.map(({ options, layers }) =>
    declare(createRouter(options), layers, { within: [], behind: [] }),
  );
  const use = declared.use.map((step) => make(step, { within: [], isInUse: true, isOfApp: true }));
  return { routers: built, use, steps, named };
}

/** What the path of the route that is running names, whatever has been done to `ctx.params`. */
function ownParams({ matched, captures }, step) {
  return matched.findLast(({ stack }) => stack.includes(step)).params("", captures, {});
}

function judge(id, { reads, refuses, isAsync }, { state, params }) {
  const value = reads === "role" ? undefined : params[reads];
  const allowed = reads === "role" ? state.roles.includes(refuses) : value !== refuses;
  state.judged.push({ id, value, allowed });
  return isAsync ? Promise.resolve(allowed) : allowed;
}
