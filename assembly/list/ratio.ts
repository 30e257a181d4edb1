// The pivot row, and the choice of the entering variable: Harris's ratio test, with bound flipping.
import { COEFFICIENT_BITS, MAX_COEFFICIENT } from "./codes";
import { addWork } from "./inverse";
import { alphas, candidates, directions, inverseRow, isTouched, nonzeros, rowEntries, rowOfRank, rowStarts, slacks, touched, uppers } from "./layout";

export const FEASIBLE: f64 = 1e-7;
const LEAST_PIVOT: f64 = 1e-7;
const MAX_GROUPS = 24;

let touchedCount = 0;
/** The first so many candidates move to their other bound. */
export let flips = 0;
/** What is left of the leaving variable's excess after the flips. */
export let excessLeft: f64 = 0;

/** alphas = inverseRow * A, from the `count` listed nonzeros. */
export function computePivotRow(count: i32): void {
  const matrix = rowEntries;
  const sums = alphas;
  const marks = isTouched;
  const list = touched;
  let length = 0;
  let visited = 0;
  for (let i = 0; i < count; i++) {
    const factor = inverseRow[nonzeros[i]];
    const row = rowOfRank[nonzeros[i]];
    const end = rowStarts[row + 1];
    visited += 8 + end - rowStarts[row];
    for (let at = rowStarts[row]; at < end; at++) {
      const entry = matrix[at];
      const j = entry >>> COEFFICIENT_BITS;
      sums[j] += factor * (entry & MAX_COEFFICIENT);
      list[length] = j;
      length += 1 - marks[j];
      marks[j] = 1;
    }
  }
  touchedCount = length;
  addWork(2 * visited + 8 * length);
}

/** slacks -= step * alphas, and the pivot row is cleared. */
export function stepSlacks(step: f64): void {
  for (let i = 0; i < touchedCount; i++) {
    const j = touched[i];
    slacks[j] -= step * alphas[j];
    alphas[j] = 0;
    isTouched[j] = 0;
  }
}

/**
 * The entering variable, or -1 if no move makes up the leaving variable's `excess` over its bounds. Candidates are taken in
 * groups whose ratios tie within the tolerance. A group that cannot make up the excess is flipped, and the last gives its largest pivot.
 */
export function chooseEntering(excess: f64, tolerance: f64): i32 {
  const sign = copysign<f64>(1, excess);
  let count = 0;
  for (let i = 0; i < touchedCount; i++) {
    const j = touched[i];
    candidates[count] = j;
    count += <i32>(sign * directions[j] * alphas[j] > LEAST_PIVOT);
  }
  excessLeft = abs(excess);
  let entering = -1;
  for (let passed = 0, groups = 0; passed < count; groups++) {
    let step: f64 = Infinity;
    for (let i = passed; i < count; i++) {
      const j = candidates[i];
      const room = directions[j] * slacks[j] + tolerance;
      if (room < step * abs(alphas[j])) step = room / abs(alphas[j]);
    }
    const first = passed;
    let best = candidates[first];
    let largest: f64 = 0;
    for (let i = first; i < count; i++) {
      const j = candidates[i];
      const size = abs(alphas[j]);
      if (directions[j] * slacks[j] > step * size + 1e-15 * abs(slacks[j])) continue;
      candidates[i] = candidates[passed];
      candidates[passed++] = j;
      excessLeft -= size * uppers[j];
      if (size <= largest) continue;
      largest = size;
      best = j;
    }
    addWork(4 * (count - first));
    const last = excessLeft <= FEASIBLE || groups == MAX_GROUPS;
    // A shorter step is better than a pivot that is far smaller.
    if (last && entering >= 0 && largest < 1e-3 * abs(alphas[entering])) return entering;
    entering = best;
    flips = first;
    if (last) return entering;
  }
  return -1;
}
