import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { type Bus, memoryBus } from "koa-waymark";
import { createApp } from "./app.ts";
import { startDatabase } from "./database/start.ts";
import { describeDemoAccounts } from "./demo/accounts.ts";
import { createLog, type Log } from "./operations/log.ts";
import { stopOnSignal } from "./operations/shutdown.ts";
import { readSettings, type Settings } from "./settings.ts";
import { SetupError } from "./setup-error.ts";

try {
  await start(readSettings());
} catch (error) {
  console.error(error instanceof SetupError ? error.message : error);
  process.exit(1);
}

async function start(settings: Settings): Promise<void> {
  const log = createLog(settings.logLevel);
  const { db, holds } = await startDatabase(settings);
  const bus = await createBus(settings, log);
  const server = createApp({ settings, db, bus, log }).listen(settings.port, settings.host);
  await once(server, "listening").catch((cause: Error) => {
    throw new SetupError(
      `Cannot listen on HOST ${settings.host} and PORT ${settings.port}: ${cause.message}`,
    );
  });
  stopOnSignal({ server, db, bus, log });

  const host = settings.host.includes(":") ? `[${settings.host}]` : settings.host;
  console.log(
    `The portal is at http://${host}:${(server.address() as AddressInfo).port}${settings.basePath}/`,
  );
  if (holds === "demo") console.log(describeDemoAccounts());
  if (holds === "nothing")
    console.log("The database has no accounts. Run `npm run portal:init` to make the first.");
}

async function createBus({ redisUrl }: Settings, log: Log): Promise<Bus> {
  if (!redisUrl) return memoryBus();
  const { redisBus } = await import("koa-waymark/redis");
  return redisBus({ url: redisUrl, onError: (err) => log.error({ err }, "Redis is unavailable") });
}
