export interface Random {
  /** A whole number from 0 up to, but not including, `limit`. */
  below(limit: number): number;
  pick<Item>(items: readonly Item[]): Item;
}

/** The same seed gives the same choices: a Lehmer generator, which is plenty for invented data. */
export function seededRandom(seed: number): Random {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  const below = (limit: number): number => {
    state = (state * 48_271) % modulus;
    return Math.floor((state / modulus) * limit);
  };
  return { below, pick: (items) => items[below(items.length)]! };
}
