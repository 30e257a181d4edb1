// Products with the inverse of the basis: its LU factors, and then one update in product form for each pivot since.
import { BLOCK_BITS, Doubles, Vector } from "./arrays";
import { factor, factorWork, L_COLUMNS, L_ROWS, poolTop, U_COLUMNS, U_ROWS } from "./factor";
import { inversePivots, listEnds, listStarts, MAX_UPDATES, nonzeros, poolIndices, poolSize, poolValues, updateStarts } from "./layout";

/** Below this, an entry of a vector of the matrix's own scale is rounding. */
export const NEGLIGIBLE: f64 = 1e-13;

export let rows = 0;
export let updates = 0;
/** In rough nanoseconds. */
export let work: f64 = 0;
/** What the updates have cost since the last factoring. */
let updateWork = 0;

export function addWork(amount: i32): void {
  work += amount;
}

export function refactor(rowCount: i32): void {
  factor((rows = rowCount));
  updateStarts[0] = poolTop;
  updates = updateWork = 0;
  addWork(2 * factorWork);
}

export function keepUpdates(count: i32): void {
  updates = count;
  updateWork = 0;
}

export function isFull(): bool {
  return updates == MAX_UPDATES || updateStarts[updates] + rows >= poolSize;
}

/** Whether the updates have cost as much as new factors would. */
export function isStale(): bool {
  return updateWork > 4 * factorWork + 2000;
}

/** vector -= factor * (the pool from `from` up to `to`). */
function subtract(vector: Vector, factor: f64, from: i32, to: i32): void {
  const indices = poolIndices;
  const values = poolValues;
  // A long list reaches most blocks, and it is quicker to mark them all.
  if (to - from > 8 + (rows >> (BLOCK_BITS + 1))) {
    vector.markAll(rows);
    const plain = changetype<Doubles>(vector);
    let valuePtr = changetype<usize>(values) + (<usize>from << 3);
    let indexPtr = changetype<usize>(indices) + (<usize>from << 2);
    for (; from + 1 < to; from += 2, valuePtr += 16, indexPtr += 8) {
      const first = load<i32>(indexPtr);
      const second = load<i32>(indexPtr, 4);
      plain[first] -= factor * load<f64>(valuePtr);
      plain[second] -= factor * load<f64>(valuePtr, 8);
    }
  }
  for (let at = from; at < to; at++) {
    const index = indices[at];
    vector[index] = vector[index] - factor * values[at];
  }
}

/** Solves with one triangle, by rank upwards (`step` 1) or downwards (-1). Only U has pivots. */
function substitute(vector: Vector, group: i32, step: i32, negligible: f64): void {
  const blocks = ((rows - 1) >> BLOCK_BITS) + 1;
  const first = group * rows;
  const pivoted = group == U_COLUMNS || group == U_ROWS;
  let visited = blocks;
  for (let block = step > 0 ? 0 : blocks - 1; <u32>block < <u32>blocks; block += step) {
    if (!vector.marked(block)) continue;
    visited += 2 << BLOCK_BITS;
    for (let k = (block << BLOCK_BITS) + (step > 0 ? 0 : (1 << BLOCK_BITS) - 1); k >> BLOCK_BITS == block; k += step) {
      let value = vector[k];
      if (abs(value) <= negligible) continue;
      if (pivoted) vector[k] = value *= inversePivots[k];
      const from = listStarts[first + k];
      const to = listEnds[first + k];
      subtract(vector, value, from, to);
      visited += 8 + to - from;
    }
  }
  addWork(visited);
}

/** vector = inverse * vector. */
export function solveColumn(vector: Vector): void {
  substitute(vector, L_COLUMNS, 1, NEGLIGIBLE);
  substitute(vector, U_COLUMNS, -1, NEGLIGIBLE);
  let visited = updates;
  for (let update = 0; update < updates; update++) {
    const start = updateStarts[update];
    const k = poolIndices[start];
    if (abs(vector[k]) <= NEGLIGIBLE) continue;
    vector[k] = vector[k] / poolValues[start];
    subtract(vector, vector[k], start + 1, updateStarts[update + 1]);
    visited += updateStarts[update + 1] - start;
  }
  updateWork += visited;
  addWork(visited);
}

/** vector = vector * inverse. */
export function solveRow(vector: Vector, negligible: f64): void {
  const indices = poolIndices;
  const values = poolValues;
  for (let update = updates - 1; update >= 0; update--) {
    const start = updateStarts[update];
    const k = indices[start];
    let sum: f64 = 0;
    for (let at = start + 1, end = updateStarts[update + 1]; at < end; at++) sum += values[at] * vector[indices[at]];
    if (sum != 0 || vector[k] != 0) vector[k] = (vector[k] - sum) / values[start];
  }
  const visited = updateStarts[updates] - updateStarts[0];
  updateWork += visited;
  addWork(visited);
  substitute(vector, U_ROWS, 1, negligible);
  substitute(vector, L_ROWS, -1, negligible);
}

/** Lists in `nonzeros` the ranks at which the vector is not negligible, and returns their number. */
export function listNonzeros(vector: Vector): i32 {
  const list = nonzeros;
  let count = 0;
  for (let block = 0; block << BLOCK_BITS < rows; block++) {
    if (!vector.marked(block)) continue;
    for (let k = block << BLOCK_BITS; k >> BLOCK_BITS == block; k++) {
      list[count] = k;
      count += <i32>(abs(vector[k]) > NEGLIGIBLE);
    }
  }
  return count;
}

export function clear(vector: Vector): void {
  for (let block = 0; block << BLOCK_BITS < rows; block++) {
    if (!vector.marked(block)) continue;
    vector.unmark(block);
    const ptr = changetype<usize>(vector) + (<usize>block << (BLOCK_BITS + 3));
    for (let offset: usize = 0; offset < 8 << BLOCK_BITS; offset += 16) v128.store(ptr + offset, f64x2.splat(0));
  }
}

/** Records that the solved `column`, whose `count` nonzeros are listed, takes the place of rank `pivot`. */
export function addUpdate(column: Vector, count: i32, pivot: i32): void {
  let at = updateStarts[updates];
  poolIndices[at] = pivot;
  poolValues[at++] = column[pivot];
  for (let i = 0; i < count; i++) {
    const k = nonzeros[i];
    poolIndices[at] = k;
    poolValues[at] = column[k];
    at += <i32>(k != pivot);
  }
  updateStarts[++updates] = at;
}
