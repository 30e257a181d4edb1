// A summary holds the least slack of each leaf or block under the prices of one scan. Later scans skip whatever the
// change in prices since then cannot have brought below the limit.
import { BLOCK_BITS, LEAF_BITS } from "../../../../assembly/layout.js";
import { countBits } from "../../../game/agents.js";
import { Chance } from "../../../numeric/chance.js";
import type { Arena } from "../../../wasm/arena.js";
import { tableKernels } from "../../../wasm/table-kernels.js";
import { FilterImage, leastDrifts, type SummaryBase, summaryUnit } from "../../bounds/filter.js";
import { magnitudeOf } from "../../bounds/prices.js";
import type { Query, ScanResult } from "./query.js";
import { byteTables, sumOfWord } from "./records.js";

const PROBES = 64;

/** The change from the `base` prices, for blocks of 2^bits coalitions. */
export class Drift {
  readonly #unit: number;
  readonly #within: number[];
  readonly #tables: Float64Array;

  constructor(
    prices: readonly number[],
    base: readonly number[],
    readonly bits: number,
  ) {
    this.#unit = summaryUnit(base);
    this.#within = leastDrifts(prices, base, bits);
    this.#tables = byteTables(prices.map((price, agent) => price - base[agent]).slice(bits));
  }

  /** Whether no coalition is below its limit in the block that starts at `first` and has this summary. */
  rulesOut(summary: number, first: number, limits: readonly number[]): boolean {
    const block = (first / (1 << this.bits)) | 0;
    const least = summary * this.#unit + sumOfWord(this.#tables, 0, block);
    const size = countBits(block);
    for (let more = 0; more <= this.bits; more++) if (!(least + this.#within[more] >= limits[size + more])) return false;
    return true;
  }
}

/** For FILTER_SLOPES: how steeply the limits rise across the commonest sizes of each group of leaves. Any slopes are valid. */
export function slopesOf({ prices, limits }: Query): number[] {
  const steepest = magnitudeOf(prices) / 8;
  return prices.map((_, size) => {
    const slope = (limits[size + 9] + limits[size + 8] - limits[size + 4] - limits[size + 3]) / 10;
    return Number.isFinite(slope) ? Math.max(-steepest, Math.min(steepest, slope)) : 0;
  });
}

/** A summary as the skipper sees it. */
export interface Summary {
  /** Where a later scan would have to look into more than this part of the game, a fresh one is the better buy. */
  worthwhile: number;
  baseFor(query: Query): SummaryBase;
  /** About the part of the game that a scan would look into. */
  openPart(query: Query, base: SummaryBase): number;
}

/** The mean of a measure over some blocks, each given by its first mask. */
function probe(agents: number, bits: number, measure: (first: number) => number): number {
  const chance = new Chance(0);
  let sum = 0;
  for (let i = 0; i < PROBES; i++) sum += measure(chance.below(2 ** (agents - bits)) * 2 ** bits);
  return sum / PROBES;
}

/** For scans in blocks of 2^blockBits. `locate` gives the arena and the pointer of the summary of the leaf that starts at a mask. */
export function summaryByLeaf(agents: number, blockBits: number, worthwhile: number, locate: (first: number) => [Arena, number]): Summary {
  const bits = Math.min(blockBits, BLOCK_BITS);
  const leaves = 2 ** (bits - LEAF_BITS);
  return {
    worthwhile,
    baseFor: (query) => ({ prices: query.prices, slopes: slopesOf(query) }),
    openPart(query, base) {
      const image = new FilterImage(query, base);
      const prepared = new Set<Arena>();
      return probe(agents, bits, (first) => {
        const [arena, ptr] = locate(first);
        const kernels = tableKernels(arena);
        if (!prepared.has(arena)) {
          prepared.add(arena);
          image.writeTo(arena);
          kernels.prepareLeafLimits(arena.slotPtr, agents);
        }
        return kernels.listOpenLeaves(arena.slotPtr, ptr, first, leaves) / leaves;
      });
    },
  };
}

export function summaryByBlock(agents: number, bits: number, summary: Float32Array): Summary {
  return {
    worthwhile: 1 / 2,
    baseFor: ({ prices }) => ({ prices }),
    openPart({ prices, limits }, base) {
      const drift = new Drift(prices, base.prices, bits);
      return probe(agents, bits, (first) => Number(!drift.rulesOut(summary[first / 2 ** bits], first, limits)));
    },
  };
}

/** How a scan is to use the summary: it writes it afresh, or reads the one that was made under `base`. */
export interface SummaryUse {
  base: SummaryBase;
  fresh: boolean;
}

/** Decides for each scan whether the summary is worth reading, or is to be made afresh. */
export class BlockSkipper {
  #base: SummaryBase | undefined;

  constructor(readonly summary: Summary) {}

  /** The part of the game that a scan through the summary would look into, or undefined if it has to be a fresh one. */
  openPart(query: Query): number | undefined {
    const part = this.#base && query.grain === undefined ? this.summary.openPart(query, this.#base) : Infinity;
    return part <= this.summary.worthwhile ? part : undefined;
  }

  async scan(query: Query, scan: (use: SummaryUse) => Promise<ScanResult | null>): Promise<ScanResult | null> {
    const fresh = this.openPart(query) === undefined;
    const base = fresh ? this.summary.baseFor(query) : this.#base!;
    if (fresh) this.#base = undefined;
    const result = await scan({ base, fresh });
    if (result) this.#base = base;
    return result;
  }
}
