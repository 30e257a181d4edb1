// A master LP by the proximal method: maximise score . x, where x >= 0 covers each item once. Within a round,
//
//   prices = centre + step * (cover - 1)
//
// and each column's level moves until its slack is 0. The prices then become the centre. The method needs no inverse,
// starts warm from any prices and columns, and on a degenerate LP gives central prices where a simplex jumps between extremes.

export interface Column {
  /** Ascending. */
  items: Uint16Array;
  score: number;
  level: number;
}

/** The limits on the number of columns in a structure. */
export interface CountRow {
  least: number;
  most: number;
}

/** Any such prices bound a structure by `total`, if no coalition scores more than the price of its items plus `charge`. */
export interface Prices {
  items: Float64Array;
  charge: number;
}

export function totalOf({ items, charge }: Prices, count: CountRow | undefined): number {
  return items.reduce((sum, price) => sum + price, count ? charge * (charge > 0 ? count.most : count.least) : 0);
}

/** A hash of 52 bits. Two columns that share one cost the LP a column, and no bound depends on that. */
function keyOf(items: Uint16Array): number {
  let [low, high] = [0, 0];
  for (const item of items) {
    low = Math.imul(low ^ (low >>> 15) ^ (item + 1), 0x9e3779b1);
    high = Math.imul((high ^ (high >>> 13)) + item + 1, 0x85ebca6b);
  }
  return (low >>> 0) + 2 ** 32 * (high >>> 12);
}

interface Held extends Column {
  key: number;
  /** The summed steps of its rows. */
  step: number;
  slack: number;
}

const SWEEPS = 5;
/** A column takes part in all sweeps if its slack is below this part of its step. */
const NEARLY_IN_USE = 0.02;

export class ProximalMaster {
  /** Rough nanoseconds so far. */
  work = 0;
  #columns: Held[] = [];
  readonly #keys = new Set<number>();
  /** The last of each is for the count row. */
  readonly #prices: Float64Array;
  readonly #cover: Float64Array;
  readonly #steps: Float64Array;
  /** How far the number of columns is below the most. */
  #spare = 0;
  #rate = 1;

  /** `steps` is, for each item, about how far its price may move in a round. */
  constructor(
    start: Prices,
    steps: Float64Array,
    readonly count: CountRow | undefined,
  ) {
    const mean = steps.reduce((sum, step) => sum + step) / steps.length;
    this.#prices = Float64Array.of(...start.items, count ? start.charge : 0);
    this.#steps = Float64Array.of(...steps, count ? mean : 0);
    this.#cover = new Float64Array(this.#prices.length);
  }

  get columns(): readonly Column[] {
    return this.#columns;
  }

  get prices(): Prices {
    return { items: this.#prices.slice(0, -1), charge: this.#prices.at(-1)! };
  }

  has(items: Uint16Array): boolean {
    return this.#keys.has(keyOf(items));
  }

  add({ items, score, level }: Column): void {
    const key = keyOf(items);
    if (this.#keys.has(key)) return;
    this.#keys.add(key);
    let step = this.#steps.at(-1)!;
    for (const item of items) step += this.#steps[item];
    this.#columns.push({ items, score, level, key, step, slack: 0 });
  }

  /** Multiplies all steps from the next round on. Shorter steps settle the levels sooner, and longer ones the prices. */
  scaleSteps(factor: number): void {
    this.#rate *= factor;
  }

  /** Only the first sweep of a round visits the columns that are not in use. */
  iterate(rounds: number): void {
    const [prices, cover, steps] = [this.#prices, this.#cover, this.#steps];
    const last = prices.length - 1;
    const most = this.count?.most ?? 0;
    for (let round = 0; round < rounds; round++) {
      cover.fill(0)[last] = this.#spare;
      for (const { items, level } of this.#columns) {
        if (level === 0) continue;
        for (let i = 0; i < items.length; i++) cover[items[i]] += level;
        cover[last] += level;
      }
      for (let row = 0; row <= last; row++) prices[row] += this.#rate * steps[row] * (cover[row] - (row < last ? 1 : most));
      this.#sweep(this.#columns);
      const active = this.#columns.filter(({ level, slack, step }) => level > 0 || slack < NEARLY_IN_USE * this.#rate * step);
      for (let sweep = 1; sweep < SWEEPS; sweep++) this.#sweep(active);
    }
  }

  #sweep(columns: readonly Held[]): void {
    const [prices, steps, rate] = [this.#prices, this.#steps, this.#rate];
    const last = prices.length - 1;
    let work = 0;
    for (const column of columns) {
      const { items } = column;
      let slack = prices[last] - column.score;
      for (let i = 0; i < items.length; i++) slack += prices[items[i]];
      column.slack = slack;
      work += 5 + items.length;
      const change = Math.max(-column.level, -slack / (rate * column.step));
      if (change === 0) continue;
      column.level += change;
      const move = change * rate;
      for (let i = 0; i < items.length; i++) prices[items[i]] += move * steps[items[i]];
      prices[last] += move * steps[last];
      work += 10 + items.length;
    }
    this.work += work;
    if (!this.count) return;
    const spare = Math.max(0, Math.min(this.count.most - this.count.least, this.#spare - prices[last] / (rate * steps[last])));
    prices[last] += rate * steps[last] * (spare - this.#spare);
    this.#spare = spare;
  }

  /** The prices, raised until no column of the pool has a negative slack. */
  feasiblePrices(): Prices {
    const { items: prices, charge } = this.prices;
    for (const { items, score, step } of this.#columns) {
      let short = score - charge;
      for (let i = 0; i < items.length; i++) short -= prices[items[i]];
      if (short > 0) for (const item of items) prices[item] += (short * this.#steps[item]) / (step - this.#steps.at(-1)!);
      this.work += 5 + items.length;
    }
    return { items: prices, charge };
  }

  /** The LP's value as the levels tell it, and the mean amount by which they miss covering an item once. */
  estimate(): { value: number; residual: number } {
    const cover = this.#cover.fill(0);
    const prices = this.prices;
    let value = totalOf(prices, this.count);
    for (const { items, score, level } of this.#columns) {
      if (level === 0) continue;
      let slack = prices.charge - score;
      for (const item of items) {
        slack += prices.items[item];
        cover[item] += level;
      }
      value -= level * slack;
    }
    return { value, residual: prices.items.reduce((sum, _, item) => sum + Math.abs(cover[item] - 1), 0) / prices.items.length };
  }

  /** Keeps the columns in use, and those of least slack up to this many in all. */
  trim(most: number): void {
    if (this.#columns.length <= most) return;
    const rank = ({ level, slack, step }: Held): number => (level > 0 ? -level : Math.max(0, slack / step));
    this.#columns.sort((a, b) => rank(a) - rank(b));
    for (const { key } of this.#columns.splice(most)) this.#keys.delete(key);
  }
}
