// One account that many signed-in viewers follow. A map stands in for the session store.
import { createServer } from "node:http2";
import Koa, { type Context } from "koa";
import { anyone, createRouter, type Fragment, fragment, guard, memoryBus, waymark } from "koa-waymark";
import { redisBus } from "koa-waymark/redis";
import { listen } from "../harness/listen.ts";
import Balance from "./balance.marko";
import { createLedger, QUERIES } from "./ledger.ts";

/** How the viewers of the ledger are to load one change. */
export interface Loading {
  database: "SQLite" | "PostgreSQL";
  query: keyof typeof QUERIES;
  share?: string;
}

const { STREAMS, BUS_URL, DATABASE_URL, HTTP2, WITH_CONTEXT } = process.env;
const sessions = new Map(
  Array.from({ length: Number(STREAMS) }, (_, n) => [`${n}`, { name: `Viewer ${n}` }]),
);
const account = { cents: 120_000, version: 0 };
const ledgers = { SQLite: await createLedger(), PostgreSQL: await createLedger(DATABASE_URL) };
let loads = 0;

async function loadUser(ctx: Context): Promise<void> {
  ctx.state.user = sessions.get(ctx.cookies.get("session") ?? "");
}

function balanceOf(id: string): Fragment {
  return fragment("balance", Balance, async () => ({ id, ...account }), { live: `account:${id}` });
}

function storedBalanceOf(id: string, { database, query, share }: Loading): Fragment {
  async function load() {
    loads++;
    return { id, ...(await QUERIES[query](ledgers[database], Number(id))) };
  }
  return fragment("balance", Balance, load, { share });
}

const signedIn = guard("signed in", async ({ state }) => state.user);

const router = createRouter()
  .get("account", "/accounts/:id", signedIn, (ctx) =>
    ctx.view(Balance, { id: ctx.params.id, ...account }, { fragments: [balanceOf(ctx.params.id)] }),
  )
  .get("events", "/accounts/:id/events", signedIn, (ctx) => {
    const { id } = ctx.params;
    const balance = balanceOf(id);
    return ctx.live({
      topic: `account:${id}`,
      current: () => balance,
      fragments: (loading: Loading | null) => (loading ? storedBalanceOf(id, loading) : balance),
    });
  })
  .post("deposit", "/accounts/:id", anyone, async (ctx) => {
    account.cents += 250;
    account.version++;
    const loading = ctx.query.database ? (ctx.query as unknown as Loading) : undefined;
    if (loading)
      await ledgers[loading.database]
        .updateTable("accounts")
        .set(account)
        .where("id", "=", Number(ctx.params.id))
        .execute();
    loads = 0;
    ctx.publish(`account:${ctx.params.id}`, loading);
    ctx.status = 204;
  })
  .get("loads", "/loads", anyone, (ctx) => {
    ctx.body = { loads };
  })
  .get("memory", "/memory", anyone, (ctx) => {
    gc!();
    ctx.body = process.memoryUsage();
  });

const app = new Koa({ asyncLocalStorage: Boolean(WITH_CONTEXT) }).use(
  waymark({
    routers: [router],
    use: [(ctx, next) => loadUser(ctx).then(next)],
    bus: BUS_URL ? redisBus({ url: BUS_URL }) : memoryBus(),
    reloadState: loadUser,
    messages: { en: { balance: "Balance, as {name} sees it" }, de: { balance: "Kontostand für {name}" } },
  }),
);
listen(HTTP2 ? createServer(app.callback()) : app);
