// Prices whose sums are exact, and tables of those sums.

/** From `start` on: for each run of `bits` agents, the sum of the numbers of each of its subsets. */
export function fillSubsetSums(tables: Float64Array, start: number, numbers: readonly number[], bits: number): void {
  numbers.forEach((number, agent) => {
    const table = start + (Math.floor(agent / bits) << bits);
    tables[table] = 0;
    const half = 1 << agent % bits;
    for (let at = table; at < table + half; at++) tables[at + half] = tables[at] + number;
  });
}

export function magnitudeOf(prices: readonly number[]): number {
  return prices.reduce((sum, price) => sum + Math.abs(price), 0);
}

/** The step of a grid on which sums of up to this magnitude are exact. */
export function gridStep(magnitude: number): number {
  return 2 ** Math.max(Math.ceil(Math.log2(magnitude)) - 51, -1074);
}

/** Rounds prices to a grid on which the sum of any of them is exact, in any order. */
export function snapPrices(prices: readonly number[], step = gridStep(magnitudeOf(prices))): number[] {
  return prices.map((price) => Math.round(price / step) * step);
}
