import type { AddressInfo } from "node:net";
import { memoryBus } from "koa-waymark";
import { redisBus, type RedisBusOptions } from "koa-waymark/redis";
import { createApp } from "./app.ts";

const { PORT, REDIS_URL } = process.env;
const redis = { key: "club", history: 100, onError: console.error } satisfies Partial<RedisBusOptions>;
const bus = REDIS_URL ? redisBus({ url: REDIS_URL, ...redis }) : memoryBus();

const server = createApp(bus).listen(Number(PORT), "127.0.0.1", () => {
  console.log(`The club is at http://127.0.0.1:${(server.address() as AddressInfo).port}/club/`);
});
