import { IncomingMessage, ServerResponse } from "node:http";
import fc from "fast-check";

/** Few words, so that random routes really collide. */
const word = fc.constantFrom("a", "b", "A", "new", "a.b", "x-y");

const piece = fc.oneof(
  { weight: 5, arbitrary: word.map((text) => () => `/${text}`) },
  { weight: 3, arbitrary: fc.constant((i) => `/:p${i}`) },
  fc.constantFrom(
    (i) => `{/:p${i}}`,
    (i) => `/*p${i}`,
    (i) => `{/*p${i}}`,
    (i) => `/:p${i}.:q${i}`,
    (i) => `/:p${i}{.:q${i}}`,
    (i) => `/v:p${i}`,
    (i) => `{/:p${i}{/:q${i}}}`,
    () => "{/new}",
  ),
);

export const pattern = fc
  .tuple(fc.array(piece, { maxLength: 3 }), fc.constantFrom("", "", "", "/"))
  .map(([pieces, end]) => pieces.map((make, i) => make(i)).join("") + end || "/");

export const routerOptions = fc.record(
  {
    prefix: fc.constantFrom("/a", "/a.b", "/:tenant"),
    sensitive: fc.boolean(),
    strict: fc.boolean(),
    exclusive: fc.constantFrom(true, "specificity"),
  },
  { requiredKeys: [] },
);

const text = fc.oneof(
  { weight: 6, arbitrary: word },
  fc.constantFrom("", ".", "..", "a/b", "a b", "%2F", "%", "é", "👋", "?x#y", "\\", "\uD800", "a/../b"),
  fc.string({ unit: "grapheme", maxLength: 4 }),
);
const value = fc.oneof(
  { weight: 8, arbitrary: text },
  fc.integer(),
  fc.constant(null),
  fc.array(text, { maxLength: 2 }),
);

export const params = fc.record(
  Object.fromEntries(["tenant", "p0", "p1", "p2", "q0", "q1", "q2"].map((name) => [name, value])),
);

export const path = fc
  .array(fc.oneof(word, fc.constantFrom("", "v1", "axb", "%C3%A9", "NEW", "%")), { maxLength: 4 })
  .map((segments) => `/${segments.join("/")}`);

/** Runs Koa middleware for one request, with no socket, so that a property can try thousands. */
export async function dispatch(app, middleware, method, url, state = {}, host = "localhost") {
  const req = Object.assign(new IncomingMessage(null), { method, url, headers: { host } });
  const ctx = app.createContext(req, Object.assign(new ServerResponse(req), { statusCode: 404 }));
  ctx.state = state;
  const run = ([first, ...rest]) => (first ? first(ctx, async () => run(rest)) : undefined);
  await run([middleware].flat());
  return ctx;
}
