// What the structured games are built from. A value is asked for by mask.

export type Random = () => number;
export type Value = (mask: number) => number;

export interface HardGame {
  name: string;
  make(agents: number, random: Random): Value;
}

export function seededRandom(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => noise((state = (state + 0x6d2b79f5) | 0), 0);
}

/** A number in [0, 1) that depends only on its arguments. */
function noise(mask: number, salt: number): number {
  let mixed = Math.imul(mask ^ salt ^ (mask >>> 16), 0x21f0aaad);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) + salt;
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
}

export function noiseOf(random: Random): Value {
  const salt = Math.floor(random() * 2 ** 31);
  return (mask) => noise(mask, salt);
}

/** Folds the members' numbers, by two look-ups. */
export function folder(numbers: number[], fold: (a: number, b: number) => number, none: number): Value {
  const [low, high] = [numbers.slice(0, 14), numbers.slice(14)].map((half) => {
    const table = new Float64Array(2 ** half.length).fill(none);
    for (let mask = 1; mask < table.length; mask++) table[mask] = fold(table[mask & (mask - 1)], half[31 - Math.clz32(mask & -mask)]);
    return table;
  });
  return (mask) => fold(low[mask & 16383], high[mask >>> 14]);
}

export const summer = (numbers: number[]): Value => folder(numbers, (a, b) => a + b, 0);
export const draw = (count: number, one: (i: number) => number): number[] => Array.from({ length: count }, (_, i) => one(i));
export const whole = (random: Random, least: number, most: number): number => least + Math.floor(random() * (most - least + 1));

/** The weight of the edges inside a coalition. It is asked for masks in ascending order, and builds on its last answers. */
export function graph(agents: number, weight: (i: number, j: number) => number): Value {
  const toLater = draw(agents, () => 0).map((_, i) => summer(draw(agents, (j) => (j > i ? weight(i, j) : 0))));
  const byLowest = new Float64Array(33);
  const lowest = (mask: number): number => (mask === 0 ? 32 : 31 - Math.clz32(mask & -mask));
  return (mask) => (byLowest[lowest(mask)] = byLowest[lowest(mask & (mask - 1))] + toLater[lowest(mask)](mask));
}

export function threshold(agents: number, random: Random): Value {
  const weight = summer(draw(agents, () => whole(random, 20, 80)));
  return (mask) => Number(weight(mask) >= 150);
}
