// What the running test has set up, and what has happened since. One server serves one test at a time.
import { buffer, json } from "node:stream/consumers";

export const run = {
  stage: {},
  said: "nothing",
  requests: [],
  open: 0,
  serial: 0,
  loaded: 0,
  holds: new Map(),
};

/** A promise that the test settles, so that nothing sleeps. */
export function hold(name) {
  if (!run.holds.has(name)) run.holds.set(name, Promise.withResolvers());
  return run.holds.get(name);
}

export async function control(ctx, next) {
  const [, action, name] = /^\/control\/(\w+)\/?(.*)/.exec(ctx.path) ?? [];
  if (!action) return next();
  if (action === "begin") {
    for (const { resolve } of run.holds.values()) resolve();
    Object.assign(run, { stage: await json(ctx.req), said: "nothing", requests: [], holds: new Map() });
  }
  if (action === "release") hold(name).resolve();
  if (action === "proxy") run.stage.proxy = name;
  ctx.body = { requests: run.requests, open: run.open, loaded: run.loaded };
}

/** Notes what reaches the handlers. A request with `hold=NAME` then waits for the test. */
export async function record(ctx, next) {
  const fields = await fieldsOf(ctx);
  const { requests } = run;
  // Turbo encodes a query anew.
  const query = `${new URLSearchParams(ctx.querystring)}`;
  const purpose = ctx.get("X-Sec-Purpose");
  // A library puts the button's field last. Only the order within one name means something.
  const sorted = fields.toSorted(([a], [b]) => a.localeCompare(b));
  if (ctx.path !== "/events")
    requests.push(
      [ctx.method, ctx.path, query, purpose, ...sorted.map((pair) => pair.join("="))]
        .filter(Boolean)
        .join(" "),
    );
  ctx.state.fields = Object.fromEntries(fields);
  const name = ctx.query.hold ?? ctx.state.fields.hold;
  if (name) await hold(name).promise;
  if (ctx.path !== "/events") {
    run.open++;
    if (ctx.res.closed) run.open--;
    else ctx.res.once("close", () => run.open--);
  }
  await next();
}

async function fieldsOf(ctx) {
  const body = await buffer(ctx.req);
  if (body.length === 0) return [];
  const type = ["type", ctx.request.type];
  if (!ctx.is("urlencoded", "multipart")) return [type, ["body", `${body}`]];
  const form = await new Response(body, { headers: { "Content-Type": ctx.get("Content-Type") } }).formData();
  const described = async ([name, value]) => [
    name,
    typeof value === "string" ? value : `${value.name}:${await value.text()}`,
  ];
  return [type, ...(await Promise.all([...form].map(described)))];
}
