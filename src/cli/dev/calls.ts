import type { EventEmitter } from "node:events";

type Functions = Record<string, (...args: never[]) => unknown>;

/** One end of the channel between a process and its child. */
interface Channel extends EventEmitter {
  send?(message: object, callback: (error: Error | null) => void): boolean;
}

type Message = { id: number } & ({ name: string; args: never[] } | { result?: unknown });

export type Caller<Theirs extends Functions> = <Name extends keyof Theirs & string>(
  name: Name,
  ...args: Parameters<Theirs[Name]>
) => Promise<Awaited<ReturnType<Theirs[Name]>>>;

/** Answers the other process's calls with `own`, and gives the way to call its functions. */
export function connect<Theirs extends Functions>(channel: Channel, own: Functions): Caller<Theirs> {
  const waiting = new Map<number, (result: never) => void>();
  let lastId = 0;
  // A call to a process that has ended is never answered. The caller learns of the end by its "exit" event.
  const send = (waymark: Message): unknown => channel.send!({ waymark }, () => {});

  channel.on("message", async (received: unknown) => {
    // The app may send messages of its own, such as "ready" for a process manager.
    const { waymark: message } = Object(received) as { waymark?: Message };
    if (!message) return;
    if ("name" in message) {
      send({ id: message.id, result: await own[message.name]!(...message.args) });
    } else {
      waiting.get(message.id)?.(message.result as never);
      waiting.delete(message.id);
    }
  });
  return (name, ...args) =>
    new Promise((resolve) => {
      waiting.set(++lastId, resolve);
      send({ id: lastId, name, args });
    });
}
