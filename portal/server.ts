import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout } from "node:timers/promises";
import { type Bus, memoryBus } from "koa-waymark";
import { createApp } from "./app.ts";
import { isDatabaseUnavailable } from "./database/errors.ts";
import { startDatabase, type StartedDatabase } from "./database/start.ts";
import { describeDemoAccounts } from "./demo/accounts.ts";
import { writeStatement } from "./members/statement/command.ts";
import { answerNotReady } from "./operations/health.ts";
import { createLog, type Log } from "./operations/log.ts";
import { stopOnSignal } from "./operations/shutdown.ts";
import { logSlowWork } from "./operations/slow-work.ts";
import { localOrigin, readSettings, type Settings } from "./settings.ts";
import { SetupError } from "./setup-error.ts";

const RETRY_MS = 1000;

try {
  // This command renders a template, so it has to be part of the build. The others are in commands.ts.
  const [command, ...args] = process.argv.slice(2);
  if (command === "statement") console.log(await writeStatement(readSettings(), args));
  else await start(readSettings());
} catch (error) {
  console.error(error instanceof SetupError ? error.message : error);
  process.exit(1);
}

async function start(settings: Settings): Promise<void> {
  const log = createLog(settings.logLevel);
  if (settings.slowMs !== undefined) logSlowWork(log, settings.slowMs);
  const bus = await createBus(settings, log);
  const serve = ({ db }: StartedDatabase): RequestListener =>
    createApp({ settings, db, bus, log }).callback();

  let database = await startUnlessAway(settings, log);
  let answer = database ? serve(database) : answerNotReady;
  const server = createServer((request, response) => answer(request, response));
  stopOnSignal({ server, closeDatabase: () => database?.db.destroy(), bus, log });
  console.log(`The portal is at ${await listen(server, settings)}`);
  while (!database) {
    await setTimeout(RETRY_MS);
    database = await startUnlessAway(settings);
    if (database) answer = serve(database);
  }

  if (database.holds === "demo") console.log(describeDemoAccounts());
  if (database.holds === "nothing")
    console.log("The database has no accounts. Run `npm run portal:init` to make the first.");
}

/** Gives nothing while PostgreSQL cannot be reached, as it may be starting too. A refusal means a bad setting, and throws. */
async function startUnlessAway(settings: Settings, log?: Log): Promise<StartedDatabase | undefined> {
  try {
    return await startDatabase(settings);
  } catch (err) {
    if (!settings.databaseUrl || !isDatabaseUnavailable(err)) throw err;
    log?.error({ err }, "waiting for the database");
    return undefined;
  }
}

/** Gives the portal's URL. */
async function listen(server: Server, { host, port, basePath }: Settings): Promise<string> {
  await once(server.listen(port, host), "listening").catch((cause: Error) => {
    throw new SetupError(`Cannot listen on HOST ${host} and PORT ${port}: ${cause.message}`);
  });
  const address = server.address() as AddressInfo;
  return `${localOrigin({ host, port: address.port })}${basePath}/`;
}

async function createBus({ redisUrl }: Settings, log: Log): Promise<Bus> {
  if (!redisUrl) return memoryBus();
  const { redisBus } = await import("koa-waymark/redis");
  try {
    return redisBus({ url: redisUrl, onError: (err) => log.error({ err }, "Redis is unavailable") });
  } catch (cause) {
    throw new SetupError(`REDIS_URL cannot be used: ${(cause as Error).message}`, { cause });
  }
}
