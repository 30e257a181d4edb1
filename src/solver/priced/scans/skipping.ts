// A summary holds the least slack of each leaf or block under the prices of one scan. Later scans skip whatever the
// change in prices since then cannot have brought below the limit.
import { countBits } from "../../../game/agents.js";
import { Chance } from "../../../numeric/chance.js";
import { leastDrift, summaryUnit } from "../../bounds/filter.js";
import type { Query, ScanResult } from "./query.js";
import { byteTables, sumOfWord } from "./records.js";

/** The change from the `base` prices, for blocks of 2^bits coalitions. */
export class Drift {
  readonly #unit: number;
  readonly #within: number;
  readonly #tables: Float64Array;

  constructor(
    prices: readonly number[],
    base: readonly number[],
    readonly bits: number,
  ) {
    this.#unit = summaryUnit(base);
    this.#within = leastDrift(prices, base, bits);
    this.#tables = byteTables(prices.map((price, agent) => price - base[agent]).slice(bits));
  }

  /** No coalition has less slack than this in the block that starts at `first` and has this summary. */
  leastSlack(summary: number, first: number): number {
    return summary * this.#unit + this.#within + sumOfWord(this.#tables, 0, (first / (1 << this.bits)) | 0);
  }
}

const PROBES = 128;

/** Decides for each scan whether the summary is worth reading, or is to be made afresh. */
export class BlockSkipper {
  #base: readonly number[] | undefined;

  /** `read` gives the summary of the block that starts at a mask. Above `worthwhile`, a fresh scan is the better buy. */
  constructor(
    readonly agents: number,
    readonly bits: number,
    readonly worthwhile: number,
    readonly read: (first: number) => number,
  ) {}

  /** The prices to read the summary under, if any, and the part of the game that the scan will have to look into. */
  plan(query: Query): { base?: readonly number[]; part: number } {
    if (!this.#base || query.grain !== undefined) return { part: 1 };
    const drift = new Drift(query.prices, this.#base, this.bits);
    const chance = new Chance(0);
    const largest = query.limits.map((_, size) => Math.max(...query.limits.slice(size, size + this.bits + 1)));
    let open = 0;
    for (let i = 0; i < PROBES; i++) {
      const block = chance.below(2 ** (this.agents - this.bits));
      const first = block * 2 ** this.bits;
      if (!(drift.leastSlack(this.read(first), first) >= largest[countBits(block)])) open++;
    }
    return open > this.worthwhile * PROBES ? { part: 1 } : { base: this.#base, part: open / PROBES };
  }

  async scan(query: Query, scan: (base: readonly number[] | undefined) => Promise<ScanResult | null>): Promise<ScanResult | null> {
    const { base } = this.plan(query);
    this.#base = base;
    const result = await scan(base);
    if (result) this.#base = base ?? query.prices;
    return result;
  }
}
