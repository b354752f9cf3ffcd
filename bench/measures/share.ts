import { startPostgres } from "../../test/services.ts";
import { type Comparison, interleave, type Result, type Samples } from "../harness/results.ts";
import { gather } from "../live/audience.ts";
import { QUERIES } from "../live/ledger.ts";

const VIEWERS = 5000;

/** What one change costs with 5,000 viewers and a loader that queries a database, with `share` and without. */
export async function share(isQuick: boolean): Promise<Result> {
  const postgres = await startPostgres().catch(() =>
    console.log("PostgreSQL did not start, so it is left out."),
  );
  return measure(isQuick ? 3 : 9, postgres?.url).finally(postgres?.remove);
}

async function measure(rounds: number, postgresUrl: string | undefined): Promise<Result> {
  await using audience = await gather({ streams: VIEWERS, env: { DATABASE_URL: postgresUrl ?? "" } });
  const loads: Samples = { "loads, shared": [], "loads, not shared": [] };
  const subjects: Record<string, () => Promise<number>> = {};
  const comparisons: Comparison[] = [{ of: "loads, shared", atMost: 1 }];

  async function change(loading: Record<string, string>): Promise<number> {
    const time = await audience.change(loading);
    loads[loading.share ? "loads, shared" : "loads, not shared"]!.push(await audience.loads());
    return time;
  }

  for (const database of postgresUrl ? ["SQLite", "PostgreSQL"] : ["SQLite"]) {
    for (const query of Object.keys(QUERIES)) {
      const [of, over] = [`${database}, ${query}, shared`, `${database}, ${query}, not shared`];
      subjects[of] = () => change({ database, query, share: "balance" });
      subjects[over] = () => change({ database, query });
      comparisons.push({ of, over, atMost: 0.333 });
    }
  }
  const times = await interleave(rounds, subjects);
  return {
    unit: "milliseconds until all have a change, or loads",
    samples: { ...times, ...loads },
    comparisons,
  };
}
