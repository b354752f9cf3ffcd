/** Each subject's samples, one a round. */
export type Samples = Record<string, number[]>;

/** One subject, or its ratio or difference to another, and the bound that the median of that should keep. */
export interface Comparison {
  of: string;
  over?: string;
  minus?: string;
  atLeast?: number;
  atMost?: number;
}

export interface Result {
  unit: string;
  samples: Samples;
  comparisons: Comparison[];
}

/** Samples the subjects in turn. Each round starts one further on, so that a drift of the machine favours none. */
export async function interleave(
  rounds: number,
  subjects: Record<string, () => number | Promise<number>>,
): Promise<Samples> {
  const names = Object.keys(subjects);
  const samples: Samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (let i = 0; i < names.length; i++) {
      const name = names[(round + i) % names.length]!;
      samples[name]!.push(await subjects[name]!());
    }
  }
  return samples;
}

export function mediansOf({ samples }: Result): Record<string, number> {
  return Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, rounded(median(values))]));
}

export function print(title: string, { unit, samples, comparisons }: Result): void {
  console.log(`\n${title}, in ${unit}`);
  const rows = Object.entries(samples).map(([name, values]) => [
    name,
    {
      median: rounded(median(values)),
      least: rounded(Math.min(...values)),
      most: rounded(Math.max(...values)),
    },
  ]);
  console.table(Object.fromEntries(rows));
  // A quick run leaves some subjects out.
  const measured = comparisons.filter(({ of, over = of }) => of in samples && over in samples);
  for (const comparison of measured) console.log(`  ${describe(comparison, samples)}`);
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

function describe({ of, over, minus, atLeast, atMost }: Comparison, samples: Samples): string {
  // Round by round, so that a spell in which the machine is slow meets both subjects.
  const value = median(
    samples[of]!.map((own, i) => (over ? own / samples[over]![i]! : own - (minus ? samples[minus]![i]! : 0))),
  );
  const figure = `${of}${over ? ` ÷ ${over}` : ""}${minus ? ` − ${minus}` : ""}: ${value.toFixed(2)}`;
  if (atLeast !== undefined) return `${figure} (at least ${atLeast}: ${value >= atLeast ? "met" : "MISSED"})`;
  if (atMost !== undefined) return `${figure} (at most ${atMost}: ${value <= atMost ? "met" : "MISSED"})`;
  return figure;
}

function rounded(value: number): number {
  return value >= 100 ? Math.round(value) : Number(value.toPrecision(3));
}
