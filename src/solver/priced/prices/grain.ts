// A grain is a number that every score is a multiple of. Some scores suggest one, and a survey of them all confirms it.
import type { GraphSpec } from "../../../game/graph.js";
import { gcd } from "../../../numeric/gcd.js";
import { decimalGrain } from "../../../numeric/grain.js";
import { RECORD, SCORE } from "../scans/records.js";

const MAX_SCORES = 512;
/** Beyond this many grains, the rounding of a sum could blur one. */
const MAX_GRAINS = 2 ** 30;

/** The same test as the survey kernel's. */
export function isMultiple(score: number, grain: number): boolean {
  return score <= grain * MAX_GRAINS && Math.abs(score - grain * Math.round(score / grain)) <= 4 * Number.EPSILON * Math.abs(score);
}

/** The grain of a graph game whose sums of weights are all exact, or 0. It needs no survey. */
export function graphGrain({ weights, scale }: GraphSpec): number {
  const sizes = weights.flat().map(Math.abs);
  const unit = sizes.reduce(gcd);
  const total = sizes.reduce((sum, size) => sum + size);
  // A unit of few binary digits, times a count of few, is a double.
  return Math.fround(unit) === unit && total <= unit * 2 ** 28 ? unit * scale : 0;
}

/** The largest likely grain of these records' scores: the least of them in size, or a decimal. Undefined if none. */
export function guessGrain(records: Float64Array): number | undefined {
  const scores: number[] = [];
  const stride = RECORD * Math.ceil(records.length / RECORD / MAX_SCORES);
  for (let at = 0; at < records.length; at += stride) if (records[at + SCORE] !== 0) scores.push(records[at + SCORE]);
  if (scores.length === 0) return 1;
  const least = scores.reduce((smallest, score) => Math.min(smallest, Math.abs(score)), Infinity);
  if (scores.every((score) => isMultiple(score, least))) return least;
  return decimalGrain(scores)?.grain;
}
