// One account that many signed-in viewers follow. A map stands in for the session store.
import Koa, { type Context } from "koa";
import { anyone, createRouter, fragment, guard, memoryBus, waymark } from "koa-waymark";
import { redisBus } from "koa-waymark/redis";
import { listen } from "../harness/listen.ts";
import Balance from "./balance.marko";

const { STREAMS, BUS_URL } = process.env;
const sessions = new Map(
  Array.from({ length: Number(STREAMS) }, (_, n) => [`${n}`, { name: `Viewer ${n}` }]),
);
const account = { cents: 120_000, version: 0 };

async function loadUser(ctx: Context): Promise<void> {
  ctx.state.user = sessions.get(ctx.cookies.get("session") ?? "");
}

const signedIn = guard("signed in", async ({ state }) => state.user);

const router = createRouter()
  .get("account", "/accounts/:id", signedIn, (ctx) => void (ctx.body = account))
  .get("events", "/accounts/:id/events", signedIn, (ctx) => {
    const { id } = ctx.params;
    const balance = fragment("balance", Balance, async () => ({ id, name: ctx.state.user.name, ...account }));
    return ctx.live({ topic: `account:${id}`, current: () => balance, fragments: () => balance });
  })
  .post("deposit", "/accounts/:id", anyone, (ctx) => {
    account.cents += 250;
    account.version++;
    ctx.publish(`account:${ctx.params.id}`, { kind: "deposit" });
    ctx.status = 204;
  })
  .get("memory", "/memory", anyone, (ctx) => {
    gc!();
    ctx.body = process.memoryUsage();
  });

const app = new Koa().use(
  waymark({
    routers: [router],
    use: [(ctx, next) => loadUser(ctx).then(next)],
    bus: BUS_URL ? redisBus({ url: BUS_URL }) : memoryBus(),
    reloadState: loadUser,
    messages: { en: { balance: "Balance, as {name} sees it" }, de: { balance: "Kontostand für {name}" } },
  }),
);
listen(app);
