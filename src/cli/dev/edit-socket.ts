import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { freePort } from "../../base/free-port.ts";
import { LOOPBACK } from "./protocol.ts";

/**
 * The port at which open pages hear of edits. It listens where the app does, while Vite's own would listen on every
 * address. It belongs to the command, so that pages stay connected while the app restarts or cannot start.
 */
export class EditSocket {
  /** For Vite's option `server.ws`. This server never listens: it is handed the requests that are fit for Vite. */
  readonly server = createServer();
  readonly port: number;
  readonly #front = createServer((_, response) => response.writeHead(426).end());
  #address: string | undefined;
  #moved: Promise<unknown> = Promise.resolve();

  private constructor(port: number) {
    this.port = port;
    this.#front.on("upgrade", (request, socket, head) => this.#upgrade(request, socket as Socket, head));
  }

  static async open(): Promise<EditSocket> {
    const socket = new EditSocket(await freePort());
    await socket.listenOn(LOOPBACK);
    return socket;
  }

  /** Pages that are connected stay so. Never rejects. */
  listenOn(address: string): Promise<unknown> {
    if (address === this.#address) return this.#moved;
    this.#address = address;
    return (this.#moved = this.#moved
      .then(() => once(this.#front.close().listen(this.port, address), "listening"))
      .catch(({ message }: Error) => console.error(`Open pages will not hear of edits: ${message}`)));
  }

  #upgrade(request: IncomingMessage, socket: Socket, head: Buffer): void {
    socket.on("error", () => {});
    if (request.url!.startsWith("/")) this.server.emit("upgrade", request, socket, head);
    // Vite answers its own requests at once, and would leave any other open.
    if (socket.bytesWritten === 0) socket.destroy();
  }
}
