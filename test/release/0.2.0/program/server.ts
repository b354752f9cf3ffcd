import type { AddressInfo } from "node:net";
import { createApp } from "./app.ts";
import { shed } from "./shed.ts";

shed.notice = process.env.NOTICE ?? shed.notice;

const server = createApp().listen(Number(process.env.PORT), "127.0.0.1", () => {
  console.log(`The shed is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
