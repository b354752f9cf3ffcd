import { expect, test } from "vitest";
import { describeDatabases } from "../databases.ts";
import { bookedOnce, membersOutOfBalance, toEntry } from "./ledger.ts";
import { deposit, signIn } from "./member.ts";
import { demoSettings, runPortal } from "./stage.ts";

const SENDERS = 8;
/** In each round, the process is killed at this acknowledgement, while the other senders are under way. */
const KILL_AT = [1, 13, 40];

describeDatabases(({ place, open }) => {
  test(
    "kill -9 loses no acknowledged deposit, and a resent one counts once",
    { timeout: 180_000 },
    async () => {
      const { databaseUrl } = await place();
      const settings = await demoSettings(databaseUrl);
      let portal = await runPortal(settings);
      const agent = await signIn(portal.url, "staff@example.org");
      const acknowledged = [];
      const unanswered = [];

      for (const count of KILL_AT) {
        const goal = acknowledged.length + count;
        const send = async (sender) => {
          for (let euros = 1; ; euros++) {
            const booking = { id: sender % 2 ? 1 : 3, key: crypto.randomUUID(), euros };
            const status = await deposit(agent, euros, booking).catch(() => undefined);
            if (status === undefined) return unanswered.push(booking);
            expect(status).toBe(303);
            if (acknowledged.push(booking) === goal) process.kill(portal.pid, "SIGKILL");
          }
        };
        await Promise.all(Array.from({ length: SENDERS }, (_, sender) => send(sender)));
        expect(await portal.exited).toEqual([null, "SIGKILL"]);
        portal = await runPortal({ ...settings, PORT: new URL(portal.url).port });
      }

      const db = await open({ dataDir: settings.DATA_DIR, databaseUrl });
      expect(await bookedOnce(db)).toEqual(expect.arrayContaining(acknowledged.map(toEntry)));
      expect(await membersOutOfBalance(db)).toEqual([]);

      // Nobody knows which of these were booked, so a user would send them again.
      for (const booking of unanswered) expect(await deposit(agent, booking.euros, booking)).toBe(303);
      expect(await bookedOnce(db)).toEqual([...acknowledged, ...unanswered].map(toEntry).sort());
      expect(await membersOutOfBalance(db)).toEqual([]);
    },
  );
});
