import { setTimeout } from "node:timers/promises";
import { randomToken } from "../base/random-token.ts";
import { DEADLINE, within } from "./redis-connection.ts";
import { EXPIRY, type RedisLog } from "./redis-log.ts";

/** The topic of an entry that asks every process for a beat. No app can publish it or follow it. */
export const ROLL_CALL = "";
/** Milliseconds that a process has to answer a roll call. */
const ANSWER_TIME = 1000;
const BEAT_INTERVAL = 4000;
const BEATS_BETWEEN_CHECKS = 3;

/**
 * The list of running processes, in a Redis hash where each counts its own beats. A process that ends in good order
 * takes itself off. One whose count stands still has died, perhaps between a commit and its `publish`, so whoever
 * takes it off writes a reset. To take a stalled process for dead costs one needless reset, and no more.
 */
export class Roster {
  readonly #id = randomToken(8, "hex");
  #isListed = true;

  /** Tells the others that this process is running. */
  async beat(log: RedisLog): Promise<void> {
    if (!this.#isListed) return;
    const key = keyOf(log);
    const counted = Promise.all([log.commands.hIncrBy(key, this.#id, 1), log.commands.expire(key, EXPIRY)]);
    await within(DEADLINE, counted).catch((error: unknown) => this.#giveUpIfForbidden(log, error));
  }

  /** Beats, and looks for dead processes, until the log closes. A process that has just started may replace one. */
  async watch(log: RedisLog, hasJustStarted: boolean): Promise<void> {
    if (!this.#isListed) return;
    await this.#watch(log, hasJustStarted).catch((error: unknown) => this.#giveUpIfForbidden(log, error));
  }

  /** For a process that ends with all its changes written. */
  async leave(log: RedisLog): Promise<void> {
    if (!this.#isListed) return;
    this.#isListed = false;
    await within(DEADLINE, log.commands.hDel(keyOf(log), this.#id));
  }

  async #watch(log: RedisLog, hasJustStarted: boolean): Promise<void> {
    const { signal } = log;
    let counts = await this.#countsOfOthers(log);
    if (hasJustStarted && counts.length > 0) {
      await log.addChange(ROLL_CALL, "null");
      await setTimeout(ANSWER_TIME, undefined, { signal });
      counts = await this.#removeDead(log, counts);
    }
    for (let beats = 1; this.#isListed; beats++) {
      await setTimeout(BEAT_INTERVAL, undefined, { signal });
      await this.beat(log);
      if (beats % BEATS_BETWEEN_CHECKS === 0) counts = await this.#removeDead(log, counts);
    }
  }

  /** Gives the present counts. */
  async #removeDead(log: RedisLog, earlier: readonly Count[]): Promise<Count[]> {
    const before = new Map(earlier);
    const counts = await this.#countsOfOthers(log);
    const dead = counts.filter(([id, count]) => before.get(id) === count).map(([id]) => id);
    // Of several processes that notice, only one removes anything.
    if (dead.length > 0 && (await within(DEADLINE, log.commands.hDel(keyOf(log), dead))) > 0)
      await log.addReset();
    return counts;
  }

  async #countsOfOthers(log: RedisLog): Promise<Count[]> {
    const counts = await within(DEADLINE, log.commands.hGetAll(keyOf(log)));
    return Object.entries(counts).filter(([id]) => id !== this.#id);
  }

  /** A Redis user may be limited to the stream's key or commands, and that is no outage. */
  #giveUpIfForbidden(log: RedisLog, error: unknown): void {
    if (!(error instanceof Error && error.message.startsWith("NOPERM"))) throw error;
    this.#isListed = false;
    process.emitWarning(
      `This Redis user may not use the hash "${keyOf(log)}". Live updates work, but if a process dies before ` +
        `it has published a change, open pages do not catch up. Redis said: ${error.message}`,
    );
  }
}

type Count = [id: string, beats: string];

function keyOf(log: RedisLog): string {
  return `${log.key}:processes`;
}
