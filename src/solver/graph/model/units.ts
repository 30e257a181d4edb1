// Between the scores of a run and the units that the graph solver counts in. Loops add the same to every structure, so it
// counts only the weight between different agents. Where the weights share a grain, that is the unit, and all are whole.
import type { GraphSpec } from "../../../game/graph.js";
import type { Sign } from "../../../game/values.js";
import { Sum } from "../../../sum.js";
import { pairIndex } from "./item-graph.js";

/** A weight is taken for a multiple of the grain if it is within this part of itself. The difference is kept in `error`. */
const NEAR = 2 ** -46;
/** A grain that is a smaller part than this of the least weight is of no use. */
const MAX_DIVISOR = 2 ** 20;
/** A weight of more grains than this is rounded up to a multiple, and does not choose the grain. */
const MAX_GRAINS = 2 ** 36;
const ROUNDING = 2 ** -50;

/** The least whole number by which `ratio` multiplies to nearly a whole number, by its continued fraction. */
function denominatorOf(ratio: number): number {
  let [before, divisor] = [0, 1];
  for (let rest = ratio % 1; divisor <= MAX_DIVISOR && Math.abs(ratio * divisor - Math.round(ratio * divisor)) > NEAR * ratio * divisor; rest = (1 / rest) % 1) {
    [before, divisor] = [divisor, before + Math.floor(1 / rest) * divisor];
  }
  return divisor;
}

/** The least and the largest magnitude of the weights between different agents, other than 0. */
function rangeOf(weights: number[][]): [least: number, largest: number] {
  let least = Infinity;
  let largest = 0;
  for (const [i, row] of weights.entries()) {
    for (let j = 0; j < i; j++) {
      const size = Math.abs(row[j]);
      if (size > largest) largest = size;
      if (size < least && size > 0) least = size;
    }
  }
  return [least, largest];
}

function findGrain(weights: number[][], least: number): number | undefined {
  if (least === Infinity) return 1;
  let divisor = 1;
  for (const [i, row] of weights.entries()) {
    for (let j = 0; j < i; j++) {
      const ratio = Math.abs(row[j]) / (least / divisor);
      if (ratio !== Math.round(ratio) && ratio <= MAX_GRAINS && (divisor *= denominatorOf(ratio)) > MAX_DIVISOR) return undefined;
    }
  }
  return least / divisor > 2 ** -1000 ? least / divisor : undefined;
}

export class Units {
  /** Whether every weight is a whole number of units. */
  readonly whole: boolean;
  /** By `pairIndex`. */
  readonly weights: Float64Array;
  /** Every structure has more units than this. */
  readonly lowest: number;
  /** The most by which a weight misses its units, as a part of itself. */
  readonly #error: number;
  /** The sum of the positive weights, and the size of all that can cancel in a score. */
  readonly #positive: number;
  readonly #magnitude: number;
  readonly #unit: number;
  readonly #loops: number;
  readonly #scale: number;

  constructor({ agents, weights, scale }: GraphSpec, sign: Sign) {
    const [least, largest] = rangeOf(weights);
    const grain = findGrain(weights, least);
    const whole = (this.whole = grain !== undefined && largest / grain < 1e290);
    // Dividing by a power of two below 1 is exact, and brings tiny weights into range.
    const unit = (this.#unit = whole ? grain! : Math.min(1, 2 ** Math.max(-1022, Math.floor(Math.log2(largest)))));
    const isShort = Math.fround(unit) === unit;
    this.weights = new Float64Array((agents * (agents - 1)) / 2);
    let error = 0;
    let positive = 0;
    let negative = 0;
    for (let i = 0, at = 0; i < agents; i++) {
      for (let j = 0; j < i; j++, at++) {
        const weight = sign * weights[i][j];
        let units = weight / unit;
        if (whole && Math.abs(units) > MAX_GRAINS) units = Math.ceil(units + ROUNDING * Math.abs(units));
        else if (whole) {
          units = Math.round(units);
          const isExact = weight === 0 || (isShort && Math.abs(units) < 2 ** 28 && units * unit === weight);
          if (!isExact) error = Math.max(error, Math.abs((weight - units * unit) / weight) + Number.EPSILON);
        }
        this.weights[at] = units;
        if (weight > 0) positive += weight;
        else negative += units;
      }
    }
    this.lowest = Math.floor((negative - 1) * (1 + 2 ** -20));
    this.#error = error;
    this.#positive = positive;
    this.#loops = sign * Sum.of(weights.map((row, i) => row[i]));
    this.#magnitude = weights.reduce((sum, row, i) => sum + Math.abs(row[i]), positive) * scale;
    this.#scale = scale;
  }

  /** The weight inside these coalitions. */
  weigh(coalitions: readonly (readonly number[])[]): number {
    const sum = new Sum();
    for (const members of coalitions) {
      for (const i of members) for (const j of members) if (j < i) sum.add(this.weights[pairIndex(i, j)]);
    }
    return sum.total;
  }

  /** What so many units add to a score. */
  toScore(units: number): number {
    return units * this.#unit * this.#scale;
  }

  /** Whether a structure with this score is known closely enough from its units to be ranked by them. */
  resolves(score: number): boolean {
    return this.#magnitude <= 2 ** 8 * Math.abs(score) && this.#doubt(score / this.#scale - this.#loops) * this.#scale <= 2 ** -39 * Math.abs(score);
  }

  /** Every structure that scores more than this has more units than the result. */
  below(score: number): number {
    const weight = score / this.#scale;
    const units = (weight - this.#loops - this.#doubt(weight - this.#loops) - this.#margin(weight)) / this.#unit;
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
