import type { AddressInfo } from "node:net";
import { app } from "./app.ts";

const port = Number(process.env.PORT || 3000);
const host = process.env.HOST || "127.0.0.1";

const server = app.listen(port, host, () => {
  console.log(`Notebook is at http://${host}:${(server.address() as AddressInfo).port}/`);
});
