// The set-partitioning LP over a pool of columns, by the revised simplex method with a dense inverse:
//
//   maximise  sum score(C) x(C)   so that each agent is covered once, and the size rows and the cuts are within their limits.
//
// An agent may be left uncovered at a fixed score, which makes the first basis feasible. The duals are the prices.
// The basis holds its columns by value, so the host may change the pool between calls.
import { chargeOfCut, cutAt } from "./cuts";
import {
  COALITION_COLUMN, COLUMN_BYTES, COLUMN_SCORE, GROUP_BITS, GROUP_BYTES, LP_CHARGES, LP_DIRECTION, LP_DUALS, LP_INVERSE, LP_KINDS,
  LP_LEVELS, LP_MASKS, LP_PRICES, LP_RIGHT_SIDE, LP_ROW_BYTES, LP_SAVED, LP_SCORES, LP_WEIGHTS, UNIT_COLUMN,
} from "../layout";
import { doubleAt, price, sizeOf } from "./filter";

const LEAST_PIVOT: f64 = 1e-9;
/** A column enters only if it gains more than this part of the summed prices. */
const LEAST_GAIN: f64 = 2e-14;
/** And more than this, since near the smallest double rounding is no longer relative. */
const UNDERFLOW: f64 = 512 * f64.MIN_VALUE;
/** Pricing takes the best column of the first stretch of the pool that has any. */
const STRETCH = 384;
const PIVOTS_PER_CALL = 150;
const COLUMNS_PER_CALL = 1 << 20;

let slot: usize = 0;
/** The rows of the agents end here, those of sizes at `firstCut`, and those of cuts at `rows`. */
let agents = 0;
let firstCut = 0;
let rows = 0;
let cursor = 0;

function at(region: usize, row: i32): usize {
  return slot + region + (<usize>row << 3);
}

function inverseColumn(row: i32): usize {
  return slot + LP_INVERSE + <usize>row * LP_ROW_BYTES;
}

/** to += factor * from, over all rows. */
function addScaled(toPtr: usize, fromPtr: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (let offset: usize = 0; offset < <usize>rows << 3; offset += 16) {
    v128.store(toPtr + offset, f64x2.add(v128.load(toPtr + offset), f64x2.mul(factors, v128.load(fromPtr + offset))));
  }
}

function place(row: i32, mask: u64, score: f64, kind: i32): void {
  store<u64>(at(LP_MASKS, row), mask);
  store<f64>(at(LP_SCORES, row), score);
  store<i32>(at(LP_KINDS, row), kind);
}

function startUncovered(): void {
  memory.fill(slot + LP_INVERSE, 0, rows * LP_ROW_BYTES);
  memory.copy(slot + LP_LEVELS, slot + LP_RIGHT_SIDE, LP_ROW_BYTES);
  for (let row = 0; row < rows; row++) {
    store<f64>(inverseColumn(row) + (<usize>row << 3), 1);
    place(row, row, 0, UNIT_COLUMN);
  }
}

/** A coalition's entry in a row past those of the agents. The host gives each cut the price that scales its row. */
function entryOf(mask: u64, row: i32): f64 {
  return row < firstCut ? load<f64>(at(LP_WEIGHTS + (row - agents) * LP_ROW_BYTES, sizeOf(mask))) : chargeOfCut(cutAt(slot, row - firstCut), mask);
}

/** What a coalition pays to all rows under the duals. */
function costOf(mask: u64): f64 {
  let cost = inline.always(price(slot + LP_PRICES, mask)) + load<f64>(at(LP_CHARGES, sizeOf(mask)));
  for (let row = firstCut; row < rows; row++) cost += load<f64>(at(LP_DUALS, row)) * entryOf(mask, row);
  return cost;
}

function unitGain(row: i32, uncoveredScore: f64): f64 {
  return (row < agents ? uncoveredScore : 0) - load<f64>(at(LP_DUALS, row));
}

function findDirection(mask: u64, kind: i32): void {
  memory.fill(slot + LP_DIRECTION, 0, LP_ROW_BYTES);
  if (kind == UNIT_COLUMN) return addScaled(slot + LP_DIRECTION, inverseColumn(<i32>mask), 1);
  for (let row = agents; row < rows; row++) addScaled(slot + LP_DIRECTION, inverseColumn(row), entryOf(mask, row));
  for (; mask != 0; mask &= mask - 1) addScaled(slot + LP_DIRECTION, inverseColumn(<i32>ctz(mask)), 1);
}

/** Brings the column whose direction has been found into the basis, in place of the one in `row`. */
function pivot(row: i32, mask: u64, score: f64, kind: i32): void {
  const perPivot = 1 / load<f64>(at(LP_DIRECTION, row));
  for (let column = -1; column < rows; column++) {
    const ptr = column < 0 ? slot + LP_LEVELS : inverseColumn(column);
    const entry = doubleAt(ptr, row) * perPivot;
    if (entry == 0) continue;
    addScaled(ptr, slot + LP_DIRECTION, -entry);
    store<f64>(ptr + (<usize>row << 3), entry);
  }
  place(row, mask, score, kind);
}

/** Inverts the basis afresh, which sheds the rounding of earlier pivots. Returns whether it is still feasible. */
function reinvert(): bool {
  memory.copy(slot + LP_SAVED, slot + LP_MASKS, 3 * LP_ROW_BYTES);
  startUncovered();
  // Unit columns that were basic stay. Every other row is marked as free to leave by a score that is NaN.
  for (let row = 0; row < rows; row++) store<f64>(at(LP_SCORES, row), NaN);
  for (let i = 0; i < rows; i++) {
    if (load<i32>(at(LP_SAVED + 2 * LP_ROW_BYTES, i)) == UNIT_COLUMN) store<f64>(at(LP_SCORES, load<i32>(at(LP_SAVED, i))), 0);
  }
  for (let i = 0; i < rows; i++) {
    if (load<i32>(at(LP_SAVED + 2 * LP_ROW_BYTES, i)) != COALITION_COLUMN) continue;
    const mask = load<u64>(at(LP_SAVED, i));
    findDirection(mask, COALITION_COLUMN);
    let leaving = -1;
    let largest = LEAST_PIVOT;
    for (let row = 0; row < rows; row++) {
      const size = abs(load<f64>(at(LP_DIRECTION, row)));
      if (size <= largest || !isNaN(load<f64>(at(LP_SCORES, row)))) continue;
      largest = size;
      leaving = row;
    }
    if (leaving < 0) return false;
    pivot(leaving, mask, load<f64>(at(LP_SAVED + LP_ROW_BYTES, i)), COALITION_COLUMN);
  }
  for (let row = 0; row < rows; row++) if (load<f64>(at(LP_LEVELS, row)) < -1e-6) return false;
  return true;
}

/** Corrects the duals by what each basic column still gains under them, which also refines away their rounding. */
function correctDuals(uncoveredScore: f64): void {
  for (let row = 0; row < rows; row++) {
    const mask = load<u64>(at(LP_MASKS, row));
    const isUnit = load<i32>(at(LP_KINDS, row)) == UNIT_COLUMN;
    store<f64>(at(LP_DIRECTION, row), isUnit ? unitGain(<i32>mask, uncoveredScore) : load<f64>(at(LP_SCORES, row)) - inline.always(costOf(mask)));
  }
  store<f64>(at(LP_DIRECTION, rows), 0);
  for (let row = 0; row < rows; row++) {
    let sum = f64x2.splat(0);
    for (let offset: usize = 0; offset < <usize>rows << 3; offset += 16) {
      sum = f64x2.add(sum, f64x2.mul(v128.load(slot + offset, LP_DIRECTION), v128.load(inverseColumn(row) + offset)));
    }
    store<f64>(at(LP_DUALS, row), load<f64>(at(LP_DUALS, row)) + f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  }
  tabulatePrices();
}

function tabulatePrices(): void {
  for (let agent = 0; agent < agents; agent++) {
    const groupPtr = slot + LP_PRICES + <usize>(agent / GROUP_BITS) * GROUP_BYTES;
    const half: usize = 8 << agent % GROUP_BITS;
    const dual = load<f64>(at(LP_DUALS, agent));
    store<f64>(groupPtr, 0);
    for (let ptr = groupPtr; ptr < groupPtr + half; ptr += 8) store<f64>(ptr + half, load<f64>(ptr) + dual);
  }
  if (firstCut == agents) return;
  for (let size = 1; size <= agents; size++) {
    let charge: f64 = 0;
    for (let row = agents; row < firstCut; row++) charge += load<f64>(at(LP_DUALS, row)) * load<f64>(at(LP_WEIGHTS + (row - agents) * LP_ROW_BYTES, size));
    store<f64>(at(LP_CHARGES, size), charge);
  }
}

/** The row whose level reaches 0 first along the direction, or -1. */
function leavingRow(): i32 {
  let leaving = -1;
  let least: f64 = Infinity;
  for (let row = 0; row < rows; row++) {
    const rate = load<f64>(at(LP_DIRECTION, row));
    if (rate <= LEAST_PIVOT) continue;
    const step = (max(load<f64>(at(LP_LEVELS, row)), 0) + 1e-15) / rate;
    if (step >= least) continue;
    least = step;
    leaving = row;
  }
  return leaving;
}

/** Starts from the basis that covers no one. The host has written the right-hand side, the weights and the cuts. */
export function startSimplex(slotPtr: usize, agentCount: i32, sizeRows: i32, cuts: i32): void {
  slot = slotPtr;
  agents = agentCount;
  firstCut = agents + sizeRows;
  rows = firstCut + cuts;
  cursor = 0;
  memory.fill(slot + LP_CHARGES, 0, LP_ROW_BYTES);
  startUncovered();
}

/** Pivots for a while. Returns the number of pivots, or its complement (below 0) if the basis is not optimal yet. */
export function simplex(poolPtr: usize, columns: i32, uncoveredScore: f64): i32 {
  if (!reinvert()) startUncovered();
  memory.fill(slot + LP_DUALS, 0, LP_ROW_BYTES);
  tabulatePrices();
  correctDuals(uncoveredScore);
  let pivots = 0;
  for (let priced = 0; pivots < PIVOTS_PER_CALL && priced < COLUMNS_PER_CALL; pivots++) {
    correctDuals(uncoveredScore);
    let scale: f64 = 0;
    for (let row = 0; row < rows; row++) scale += abs(load<f64>(at(LP_DUALS, row)));

    let gain = LEAST_GAIN * scale + UNDERFLOW;
    let kind = -1;
    let mask: u64 = 0;
    let score: f64 = 0;
    for (let row = 0; row < rows; row++) {
      if (unitGain(row, uncoveredScore) <= gain) continue;
      gain = unitGain(row, uncoveredScore);
      kind = UNIT_COLUMN;
      mask = row;
    }
    let next = cursor;
    let seen = 0;
    for (; seen < columns && (seen < STRETCH || kind < 0); seen++) {
      if (++next >= columns) next = 0;
      const ptr = poolPtr + <usize>next * COLUMN_BYTES;
      const columnGain = load<f64>(ptr, COLUMN_SCORE) - inline.always(costOf(load<u64>(ptr)));
      if (columnGain <= gain) continue;
      gain = columnGain;
      kind = COALITION_COLUMN;
      mask = load<u64>(ptr);
      score = load<f64>(ptr, COLUMN_SCORE);
    }
    cursor = next;
    priced += seen;
    if (kind < 0) return pivots;
    findDirection(mask, kind);
    const row = leavingRow();
    if (row < 0) return pivots;
    pivot(row, mask, score, kind);
  }
  return ~pivots;
}
