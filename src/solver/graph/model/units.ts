// Between the scores of a run and the units that the graph solver counts in. Loops add the same to every structure, so it
// counts only the weight between different agents. Where the weights share a grain, that is the unit, and all are whole.
// A weight that is rounded may bound a structure, but only `resolves` and `miss` let it decide between two.
import type { GraphSpec } from "../../../game/graph.js";
import type { Sign } from "../../../game/values.js";
import { decimalGrain } from "../../../numeric/grain.js";
import { Sum } from "../../../numeric/sum.js";
import { pairIndex } from "./item-graph.js";

/** A weight is taken for a multiple of the grain if it is within this part of itself. The difference is kept in `error`. */
const NEAR = 2 ** -46;
/** A grain that is a smaller part than this of the least weight is of no use. */
const MAX_DIVISOR = 2 ** 20;
/** A weight of more grains than this is rounded up to a multiple, and does not choose the grain. */
const MAX_GRAINS = 2 ** 36;
/** No weight misses its units by more than this part of itself, nor does a sum of weights that penalties dominate. */
export const MOST_MISSED = 8 / MAX_GRAINS;
/** A part of the grain that is only the rounding of decimals to binary. */
const NEGLIGIBLE = 2 ** -30;
const ROUNDING = 2 ** -50;

/** The least whole number by which `ratio` multiplies to nearly a whole number, by its continued fraction. */
function denominatorOf(ratio: number): number {
  let [before, divisor] = [0, 1];
  for (let rest = ratio % 1; divisor <= MAX_DIVISOR && Math.abs(ratio * divisor - Math.round(ratio * divisor)) > NEAR * ratio * divisor; rest = (1 / rest) % 1) {
    [before, divisor] = [divisor, before + Math.floor(1 / rest) * divisor];
  }
  return divisor;
}

function scoresOfPairs({ agents, weights }: GraphSpec, sign: Sign, apart: readonly number[][]): Float64Array {
  const scores = new Float64Array((agents * (agents - 1)) / 2);
  for (let i = 0, at = 0; i < agents; i++) for (let j = 0; j < i; j++) scores[at++] = sign * weights[i][j] + 0;
  for (const group of apart) for (const i of group) for (const j of group) if (j < i) scores[pairIndex(i, j)] = -Infinity;
  return scores;
}

/** The least and the largest finite magnitude other than 0, and the sum of what is positive. */
function rangeOf(weights: Float64Array): { least: number; largest: number; positive: number } {
  let [least, largest, positive] = [Infinity, 0, 0];
  for (let pair = 0; pair < weights.length; pair++) {
    const size = Math.abs(weights[pair]);
    if (size > largest && size < Infinity) largest = size;
    if (size < least && size > 0) least = size;
    if (weights[pair] > 0) positive += size;
  }
  return { least, largest, positive };
}

function findGrain(weights: Float64Array, least: number): number | undefined {
  if (least === Infinity) return 1;
  let divisor = 1;
  for (let pair = 0; pair < weights.length; pair++) {
    const ratio = Math.abs(weights[pair]) / (least / divisor);
    if (ratio !== Math.round(ratio) && ratio <= MAX_GRAINS && (divisor *= denominatorOf(ratio)) > MAX_DIVISOR) return undefined;
  }
  return least / divisor > 2 ** -1000 ? least / divisor : undefined;
}

export class Units {
  /** Whether every weight is a whole number of units. */
  readonly whole: boolean;
  /** By `pairIndex`, and -Infinity for a pair that is kept apart. */
  readonly weights: Float64Array;
  /** Every structure has more units than this. */
  readonly lowest: number;
  /** By how many units the weights miss the game's in all, leaving out the penalties that outweigh all that is positive. */
  readonly miss: number;
  /** Whether no weight is rounded, and no sum of them. */
  readonly exact: boolean;
  /** The most by which a weight that is rounded to the nearest misses its units, as a part of itself. */
  readonly #error: number;
  /** The size of the smallest weight that is rounded up. */
  readonly #leastRoundedUp: number;
  /** The sum of the positive weights, and the size of all that can cancel in a score. */
  readonly #positive: number;
  readonly #magnitude: number;
  readonly #unit: number;
  /** The grain of the weights if they are short decimals, or 0. */
  readonly #decimal: number;
  readonly #loops: number;
  readonly #scale: number;

  constructor(spec: GraphSpec, sign: Sign, apart: readonly number[][]) {
    const weights = (this.weights = scoresOfPairs(spec, sign, apart));
    const { least, largest, positive } = rangeOf(weights);
    const grain = findGrain(weights, least);
    const whole = (this.whole = grain !== undefined && largest / grain < 1e290);
    // Dividing by a power of two below 1 is exact, and brings tiny weights into range.
    const unit = (this.#unit = whole ? grain! : Math.min(1, 2 ** Math.max(-1022, Math.floor(Math.log2(largest)))));
    this.#decimal = (whole && !Number.isInteger(unit) && decimalGrain(weights)?.grain) || 0;
    const isShort = Math.fround(unit) === unit;
    let [error, miss, negative, leastRoundedUp] = [0, 0, 0, Infinity];
    for (let pair = 0; pair < weights.length; pair++) {
      const weight = weights[pair];
      if (weight === 0 || weight === -Infinity) continue;
      const ratio = weight / unit;
      let units = whole ? Math.round(ratio) : ratio;
      const size = Math.abs(units);
      if (whole && !(isShort && size < 2 ** 28 ? units * unit === weight : size < 2 ** 53 && weight % unit === 0)) {
        if (size <= MAX_GRAINS) error = Math.max(error, Math.abs((weight - units * unit) / weight) + Number.EPSILON);
        else [units, leastRoundedUp] = [Math.ceil(ratio + ROUNDING * size), Math.min(leastRoundedUp, Math.abs(weight))];
        if (weight > -2 * positive) miss += Math.abs(units - ratio) + ROUNDING * size;
      }
      weights[pair] = units;
      if (units < 0) negative += units;
    }
    this.lowest = Math.floor((negative - 1) * (1 + 2 ** -20));
    this.miss = miss;
    this.exact = whole && error === 0 && leastRoundedUp === Infinity && positive / unit - negative < 2 ** 52;
    this.#error = error;
    this.#leastRoundedUp = leastRoundedUp;
    this.#positive = positive;
    this.#loops = sign * Sum.of(spec.weights.map((row, i) => row[i]));
    this.#magnitude = spec.weights.reduce((sum, row, i) => sum + Math.abs(row[i]), positive) * spec.scale;
    this.#scale = spec.scale;
  }

  /** The weight inside these coalitions. */
  weigh(coalitions: readonly (readonly number[])[]): Sum {
    const sum = new Sum();
    for (const members of coalitions) {
      for (const i of members) for (const j of members) if (j < i) sum.add(this.weights[pairIndex(i, j)]);
    }
    return sum;
  }

  /** What so many units add to a score. */
  toScore(units: number): number {
    return units * this.#unit * this.#scale;
  }

  /** Whether the structures that score from `low` to `high` are known closely enough from their units to be ranked by them. */
  resolves(low: number, high: number): boolean {
    if (this.exact) return true;
    const nearestToZero = Math.max(low, -high);
    const weight = low / this.#scale - this.#loops;
    // No such structure has a negative weight that is larger than the positive ones and itself.
    if (this.#leastRoundedUp <= 2 * (this.#positive + Math.abs(weight))) return false;
    return this.#magnitude <= 2 ** 8 * nearestToZero && this.#doubt(weight) * this.#scale <= 2 ** -39 * nearestToZero;
  }

  /**
   * Every structure that scores more than this has more units than the result. A score of 0 has no tolerance, so there alone
   * decimals count as they are written: 0.1 + 0.2 - 0.3 is no better than 0.
   */
  below(score: number): number {
    const weight = score / this.#scale;
    const noise = this.#doubt(weight - this.#loops) + this.#margin(weight);
    const isZero = Math.abs(weight) <= noise && noise < NEGLIGIBLE * this.#decimal;
    const units = (weight - this.#loops + (isZero ? noise : -noise)) / this.#unit;
    return this.whole ? Math.floor(units) : units;
  }

  /** No structure with at most so many units scores more than the result. */
  above(units: number): number {
    const weight = (this.whole ? Math.floor(units) : units) * this.#unit;
    return Number.isFinite(weight) ? (weight + this.#loops + this.#doubt(weight) + this.#margin(weight)) * this.#scale : weight;
  }

  /** How far a structure of about this weight can be from its units. Its negative weights are at most the positive ones and itself. */
  #doubt(weight: number): number {
    return this.#error && 2 * this.#error * (2 * this.#positive + Math.abs(weight));
  }

  /** More than a conversion can round off. Whole numbers of a modest size convert exactly. */
  #margin(weight: number): number {
    const size = Math.abs(weight) + Math.abs(this.#loops);
    const exact = this.whole && this.#scale === 1 && size < 2 ** 50 && [weight, this.#loops, this.#unit].every(Number.isInteger);
    return exact || size === 0 ? 0 : ROUNDING * size + 4 * Number.MIN_VALUE;
  }
}
