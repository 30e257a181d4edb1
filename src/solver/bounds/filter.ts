// Which coalitions matter: prices, limits on slack and rules, and the form that the scan, the search and the DP kernels read.
import * as layout from "../../../assembly/layout.js";
import type { Rules } from "../../game/rules.js";
import type { Sign } from "../../game/values.js";
import type { Arena } from "../../wasm/arena.js";
import { fillSubsetSums, magnitudeOf } from "./prices.js";
import type { Cut, PricedCut } from "./rounding-cuts.js";

export interface Filter {
  sign: Sign;
  rules: Rules;
  /** One for each agent, from `snapPrices`. */
  prices: readonly number[];
  /** At most MAX_CUTS, with prices on the same grid. They only add to slacks, so a summary leaves them out. */
  cuts?: readonly PricedCut[];
  /** By size, from 0 to n: a coalition matters only if its slack is below this. */
  limits: readonly number[];
}

/** More than the rounding, relative to the summed prices, of the few operations that make or shift a summary. */
const SUMMARY_ROUNDING = 2 ** -46;

/** What a summary was made under. The slopes, if any, are those of FILTER_SLOPES, and no steeper than an eighth of the summed prices. */
export interface SummaryBase {
  prices: readonly number[];
  slopes?: readonly number[];
}

/** The slack that 1 stands for in a summary made under these prices, which keeps an f32 in range at any scale. */
export function summaryUnit(prices: readonly number[]): number {
  const magnitude = magnitudeOf(prices);
  return magnitude === 0 ? 1 : 2 ** Math.max(Math.round(Math.log2(magnitude)), -500);
}

/** For each number of the lowest `bits` agents, the least that the price of so many has changed, rounded down. */
export function leastDrifts(prices: readonly number[], base: readonly number[], bits: number): number[] {
  const drifts = [-SUMMARY_ROUNDING * (magnitudeOf(prices) + magnitudeOf(base))];
  for (const drift of prices.slice(0, bits).map((price, agent) => price - base[agent]).sort((a, b) => a - b)) drifts.push(drifts.at(-1)! + drift);
  return drifts;
}

/** A limit for each size from 0 to n. Sizes that the rules forbid get one that nothing is below. */
export function limitsBySize(agents: number, rules: Rules, limit: (size: number) => number): number[] {
  return Array.from({ length: agents + 1 }, (_, size) => (size < rules.minSize || size > rules.maxSize ? -Infinity : limit(size)));
}

/** Lays out cuts in this thread's slot, each with the price that `priceOf` gives it. */
export function writeCuts<C extends Cut>(arena: Arena, cuts: readonly C[], priceOf: (cut: C) => number): void {
  cuts.forEach((cut, i) => {
    const f64 = arena.doubles(arena.slotPtr + layout.CUTS + i * layout.CUT_BYTES, layout.CUT_BYTES / 8).fill(0);
    f64[layout.CUT_PRICE / 8] = priceOf(cut);
    f64[layout.CUT_DIVISOR / 8] = cut.divisor;
    f64[layout.CUT_REMAINDER / 8] = cut.remainder;
    fillSubsetSums(f64, layout.CUT_WEIGHTS / 8, cut.weights, layout.GROUP_BITS);
  });
}

/** The filter as it lies in a slot. */
export class FilterImage {
  readonly #f64 = new Float64Array((layout.FILTER_END - layout.FILTER) / 8);
  readonly #u32 = new Uint32Array(this.#f64.buffer);
  readonly #cuts: readonly PricedCut[];

  constructor({ sign, rules, prices, cuts = [], limits }: Filter, { prices: base, slopes = [] }: SummaryBase = { prices }) {
    this.#cuts = cuts;
    this.#u32[2 * indexOf(layout.FILTER_CUT_COUNT)] = cuts.length;
    const unit = summaryUnit(base);
    this.#f64[indexOf(layout.FILTER_SIGN)] = sign;
    this.#f64[indexOf(layout.FILTER_UNIT)] = unit;
    this.#f64[indexOf(layout.FILTER_PER_UNIT)] = 1 / unit;
    // The second term covers numbers too small for an f32.
    this.#f64[indexOf(layout.FILTER_ROUNDING)] = (SUMMARY_ROUNDING * magnitudeOf(base)) / unit + 1e-30;
    this.#f64.set(leastDrifts(prices, base, layout.LEAF_BITS), indexOf(layout.FILTER_LEAF_DRIFTS));
    this.#f64.set(slopes, indexOf(layout.FILTER_SLOPES));
    fillSubsetSums(this.#f64, indexOf(layout.FILTER_PRICES), prices, layout.GROUP_BITS);
    if (base !== prices) fillSubsetSums(this.#f64, indexOf(layout.FILTER_DRIFT), prices.map((price, agent) => price - base[agent]), layout.GROUP_BITS);
    this.#relate(layout.FILTER_WITH, rules.together);
    this.#relate(layout.FILTER_WITHOUT, rules.apart);
    this.setLimits(limits);
  }

  setLimits(limits: ArrayLike<number>): void {
    const first = indexOf(layout.FILTER_LIMITS);
    this.#f64.fill(-Infinity, first, indexOf(layout.FILTER_SLOPES)).set(limits, first);
  }

  writeTo(arena: Arena): void {
    arena.u32.set(this.#u32, (arena.slotPtr + layout.FILTER) / 4);
    writeCuts(arena, this.#cuts, ({ price }) => price);
  }

  /** After `setLimits`, for a slot that holds the rest already. */
  writeLimitsTo(arena: Arena): void {
    arena.f64.set(this.#f64.subarray(indexOf(layout.FILTER_LIMITS), indexOf(layout.FILTER_SLOPES)), (arena.slotPtr + layout.FILTER_LIMITS) / 8);
  }

  #relate(region: number, groups: readonly number[][]): void {
    const include = (index: number, agent: number): void => void (this.#u32[2 * index + (agent >> 5)] |= 1 << agent);
    for (const group of groups) {
      for (const agent of group) {
        include(indexOf(layout.FILTER_RULED), agent);
        for (const other of group) if (other !== agent) include(indexOf(region) + agent, other);
      }
    }
  }
}

function indexOf(region: number): number {
  return (region - layout.FILTER) / 8;
}
