// Nested prices: for ever longer prefixes of the items, the prices of that prefix as a game of its own. Each is proven by
// the nested search with the help of those before it, and together they bound the search of the whole graph.
import { CONFLICT } from "../../../../assembly/graph/layout.js";
import type { Run } from "../../run/run.js";
import { ColumnGeneration, type Start } from "./columns.js";
import { ExactSearch } from "./exact.js";
import type { Prices } from "./master.js";
import { pad, type ScaledGraph } from "./scaled-graph.js";

/** The prefixes are this many items apart. The longest few would cost more to prove than they save. */
const LEVEL_STEP = 4;
const TOP_GAP = 8;
const SHORTEST = 6;
/** The rounds of column generation for each prefix, and the part by which its prices are raised to be quick to prove. */
const ROUNDS = 5;
const PADDING = 0.002;

/** The solution of a graph, cut down to a prefix. Each item's price falls by its half of the weight that it loses. */
function restrict({ prices, columns }: Start, from: ScaledGraph, items: number): Start {
  const lowered = prices.items.slice(0, items);
  const kept = columns.filter(({ level }) => level > 0).map((column) => {
    const inside = column.items.filter((item) => item < items);
    for (const item of inside) for (const lost of column.items.subarray(inside.length)) lowered[item] -= (column.level * from.graph.weight(item, lost)) / 2;
    return { items: inside, level: column.level };
  });
  return { prices: { items: lowered, charge: 0 }, columns: kept };
}

export class NestedPrices {
  /** Rough nanoseconds so far. */
  work = 0;
  /** The prefixes that are still to be priced, and those still to be proven. Both end with the next. */
  readonly #lengths: number[] = [];
  readonly #priced: { prefix: ScaledGraph; prices: Prices }[] = [];
  #start: Start;
  #search: ExactSearch | undefined;
  /** The rows up to this length are final. */
  #proven = 0;

  /** `start` is the solution of the whole graph. */
  constructor(
    readonly scaled: ScaledGraph,
    start: Start,
    readonly run: Run,
  ) {
    this.#start = start;
    const { items } = scaled.graph;
    const shortest = run.tuning.wide ? 1 : SHORTEST;
    for (let length = items - Math.min(TOP_GAP, items >> 2); length > shortest; length -= LEVEL_STEP) this.#lengths.unshift(length);
    this.#write(0, items, this.#shares(items));
    this.#write(0, (this.#proven = Math.min(items, shortest)), this.#shares(Math.min(items, shortest)));
  }

  get finished(): boolean {
    return this.#lengths.length === 0 && this.#priced.length === 0;
  }

  /** Does the next step, and resolves with its work. */
  async advance(): Promise<number> {
    const work = await (this.#lengths.length > 0 ? this.#price() : this.#prove());
    this.work += work;
    return work;
  }

  /** From the longest prefix down, each from the solution of the one before. */
  async #price(): Promise<number> {
    const prefix = this.scaled.prefix(this.#lengths.pop()!);
    const columns = new ColumnGeneration(prefix, restrict(this.#start, this.scaled, prefix.graph.items), this.run);
    for (let round = 0; round < ROUNDS; round++) await columns.round();
    columns.master.iterate(ROUNDS);
    this.#start = columns.start;
    const prices = prefix.toWhole(columns.master.feasiblePrices());
    this.#priced.push({ prefix, prices: pad(prices, PADDING * Math.max(0, prefix.totalOf(prices))) });
    return columns.work;
  }

  /** From the shortest prefix up. One whose prices overflow is left to the next. */
  async #prove(): Promise<number> {
    const { prefix, prices } = this.#priced.at(-1)!;
    const search = (this.#search ??= new ExactSearch(prefix, prices, { nested: true }, { raise: Infinity }, this.run));
    const work = await search.advance();
    if (!search.ended) return work;
    if (search.finished) {
      const shares = this.#shares(prefix.graph.items);
      // No item adds more to a set than all its positive weight.
      this.#write(this.#proven + 1, (this.#proven = shares.length), shares.map((share, item) => Math.min(2 * share, search.prices.items[item])));
    }
    this.#priced.pop();
    this.#search = undefined;
    return work;
  }

  /** Prices that need no proof: half of each item's positive weight within a prefix. */
  #shares(length: number): Float64Array {
    const { matrix, width } = this.scaled;
    return Float64Array.from({ length }, (_, item) => Math.ceil(matrix.subarray(item * width, item * width + length).reduce((sum, weight) => sum + Math.max(0, weight), 0) / 2));
  }

  /** The prices of a prefix hold for all shorter ones too. */
  #write(from: number, to: number, prices: Float64Array): void {
    const { ref: { memory, at }, width } = this.scaled;
    for (let length = from; length <= to; length++) new Int32Array(memory.buffer, at.nested + 4 * length * width, width).fill(CONFLICT).set(prices.subarray(0, length));
    new Int32Array(memory.buffer, at.levels, to + 1).fill(to, from);
  }
}
