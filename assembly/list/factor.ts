// The sparse LU factors of the basis, by Markowitz's rule. Rows and basic variables are renumbered by rank, their place
// in the order of elimination, so that both factors are plainly triangular.
import { COEFFICIENT_BITS, MAX_COEFFICIENT } from "./codes";
import {
  basis, counts, entries, inversePivots, listEnds, listRooms, listStarts, multipliers, nonzeros, poolIndices, poolSize, poolValues,
  rankOfColumn, rankOfRow, remaining, rowOfRank, seenIn, singletons, starts, weights,
} from "./layout";

// The lists come in groups of one for each row. The first two are the active matrix, by column and (its pattern) by row.
export const L_COLUMNS = 2;
export const U_COLUMNS = 3;
export const L_ROWS = 4;
export const U_ROWS = 5;

const LEAST_PIVOT: f64 = 1e-9;
/** A pivot is at least this part of its column's largest entry. */
const THRESHOLD: f64 = 0.1;
const MAX_SCANNED = 256;
/** Keeps a call short. A basis that needs more is cut down to the part that is factored by then. */
const MAX_WORK = 1 << 28;
const ACTIVE = -1;
const DROPPED = -2;

export let poolTop = 0;
/** The entries that the last factoring visited. */
export let factorWork = 0;
let rows = 0;
let ranked = 0;
let stacked = 0;
let left = 0;

/** Appends to a list of the active matrix, which moves to the top of the pool when it is full. */
function append(list: i32, index: i32, value: f64): void {
  let end = listEnds[list];
  if (end == listRooms[list]) {
    const start = listStarts[list];
    listStarts[list] = poolTop;
    for (let at = start; at < end; at++) {
      poolIndices[poolTop] = poolIndices[at];
      poolValues[poolTop++] = poolValues[at];
    }
    const room = end - start + 4;
    end = poolTop;
    listRooms[list] = poolTop += room;
  }
  poolIndices[end] = index;
  poolValues[end] = value;
  listEnds[list] = end + 1;
  counts[list]++;
}

function decrement(list: i32): void {
  if (--counts[list] == 1 && stacked < 4 * rows) singletons[stacked++] = list;
}

/** Fills a group of lists with the transpose of another. */
function transpose(from: i32, to: i32): void {
  from *= rows;
  to *= rows;
  for (let i = 0; i < rows; i++) listEnds[to + i] = 0;
  for (let i = from; i < from + rows; i++) {
    for (let at = listStarts[i]; at < listEnds[i]; at++) listEnds[to + poolIndices[at]]++;
  }
  for (let i = to; i < to + rows; i++) {
    const length = listEnds[i];
    listStarts[i] = listEnds[i] = poolTop;
    poolTop += length;
  }
  for (let i = from; i < from + rows; i++) {
    for (let at = listStarts[i]; at < listEnds[i]; at++) {
      const target = listEnds[to + poolIndices[at]]++;
      poolIndices[target] = i - from;
      poolValues[target] = poolValues[at];
    }
  }
}

function loadBasis(): void {
  poolTop = ranked = stacked = 0;
  left = rows;
  for (let column = 0; column < rows; column++) {
    listStarts[column] = poolTop;
    for (let at = starts[basis[column]]; at < starts[basis[column] + 1]; at++) {
      poolIndices[poolTop] = entries[at] >>> COEFFICIENT_BITS;
      poolValues[poolTop++] = entries[at] & MAX_COEFFICIENT;
    }
    listEnds[column] = poolTop;
    rankOfColumn[column] = rankOfRow[column] = ACTIVE;
    remaining[column] = column;
  }
  transpose(0, 1);
  for (let list = 2 * rows - 1; list >= 0; list--) {
    listRooms[list] = listEnds[list];
    counts[list] = listEnds[list] - listStarts[list] + 1;
    decrement(list);
  }
  factorWork = 4 * poolTop + 30 * rows;
}

/** The column's acceptable pivot in the sparsest row, as a place in the pool, or -1. */
function bestInColumn(column: i32): i32 {
  let largest: f64 = 0;
  let best = -1;
  for (let at = listStarts[column]; at < listEnds[column]; at++) {
    if (rankOfRow[poolIndices[at]] == ACTIVE) largest = max(largest, abs(poolValues[at]));
  }
  for (let at = listStarts[column], fewest = i32.MAX_VALUE; at < listEnds[column]; at++) {
    const row = poolIndices[at];
    const count = counts[rows + row];
    if (rankOfRow[row] != ACTIVE || count >= fewest || abs(poolValues[at]) < max(LEAST_PIVOT, count == 1 ? 0 : THRESHOLD * largest)) continue;
    fewest = count;
    best = at;
  }
  return best;
}

/** The next column to eliminate: one with a singleton, or else one of the sparsest. -1 when none is left. */
function chooseColumn(): i32 {
  while (stacked > 0) {
    const list = singletons[--stacked];
    if (list < rows) {
      if (rankOfColumn[list] == ACTIVE) return list;
    } else if (rankOfRow[list - rows] == ACTIVE && counts[list] == 1) {
      for (let at = listStarts[list]; at < listEnds[list]; at++) if (rankOfColumn[poolIndices[at]] == ACTIVE) return poolIndices[at];
    }
  }
  let best = -1;
  let leastFill = i32.MAX_VALUE;
  for (let i = left - 1, scanned = 0, ties = 0; i >= 0 && scanned < MAX_SCANNED && leastFill > 1; i--) {
    const column = remaining[i];
    if (rankOfColumn[column] != ACTIVE) {
      remaining[i] = remaining[--left];
      continue;
    }
    scanned++;
    factorWork++;
    if (best >= 0 && counts[column] >= counts[best] + <i32>(ties < 6)) continue;
    ties = best >= 0 && counts[column] == counts[best] ? ties + 1 : 0;
    const at = bestInColumn(column);
    if (at < 0) return column;
    const fill = (counts[column] - 1) * min(counts[rows + poolIndices[at]] - 1, 1 << 14);
    if (fill >= leastFill) continue;
    leastFill = fill;
    best = column;
  }
  return best;
}

/** Takes from a column its entry in the pivot row times the multipliers, which lie in the pool from `from` up to `to`. */
function update(column: i32, pivotRow: i32, from: i32, to: i32): void {
  const indices = poolIndices;
  const values = poolValues;
  const start = listStarts[column];
  const end = listEnds[column];
  let found = start;
  while (indices[found] != pivotRow) found++;
  const factor = values[found];
  const stamp = (factorWork += 2 * (end - start) + to - from);
  for (let at = start; at < end; at++) {
    values[at] -= factor * multipliers[indices[at]];
    seenIn[indices[at]] = stamp;
  }
  for (let at = from; at < to; at++) {
    if (seenIn[indices[at]] == stamp) continue;
    append(column, indices[at], -factor * values[at]);
    append(rows + indices[at], column, 0);
  }
}

function rank(row: i32, variable: i32, pivot: f64, start: i32, middle: i32, end: i32): void {
  listStarts[U_COLUMNS * rows + ranked] = start;
  listEnds[U_COLUMNS * rows + ranked] = listStarts[L_COLUMNS * rows + ranked] = middle;
  listEnds[L_COLUMNS * rows + ranked] = end;
  inversePivots[ranked] = 1 / pivot;
  nonzeros[ranked] = variable;
  rowOfRank[ranked] = row;
  rankOfRow[row] = ranked++;
}

/** Splits the column in place into its parts of U and L, and updates the other columns of the pivot row. */
function eliminate(column: i32, pivotAt: i32): void {
  const pivotRow = poolIndices[pivotAt];
  const pivot = poolValues[pivotAt];
  const end = listEnds[column] - 1;
  poolIndices[pivotAt] = poolIndices[end];
  poolValues[pivotAt] = poolValues[end];
  let middle = listStarts[column];
  for (let at = middle; at < end; at++) {
    const row = poolIndices[at];
    const value = poolValues[at];
    if (rankOfRow[row] == ACTIVE) {
      poolValues[at] = multipliers[row] = value / pivot;
      continue;
    }
    poolIndices[at] = poolIndices[middle];
    poolValues[at] = poolValues[middle];
    poolIndices[middle] = row;
    poolValues[middle++] = value;
  }
  rankOfColumn[column] = ranked;
  rank(pivotRow, basis[column], pivot, listStarts[column], middle, end);
  for (let at = listStarts[rows + pivotRow]; at < listEnds[rows + pivotRow]; at++) {
    const other = poolIndices[at];
    if (rankOfColumn[other] != ACTIVE) continue;
    // The transposes and the updates of the basis need the rest of the pool.
    if (middle < end && (poolTop > poolSize >> 2 || factorWork > MAX_WORK)) drop(other);
    else if (middle < end) update(other, pivotRow, middle, end);
    decrement(other);
  }
  for (let at = middle; at < end; at++) {
    multipliers[poolIndices[at]] = 0;
    decrement(rows + poolIndices[at]);
  }
}

function drop(column: i32): void {
  rankOfColumn[column] = DROPPED;
  for (let at = listStarts[column]; at < listEnds[column]; at++) decrement(rows + poolIndices[at]);
}

/** Factors the basis and puts it in order of rank. Logicals replace the columns that are dependent or find no room. */
export function factor(rowCount: i32): void {
  rows = rowCount;
  for (let row = 0; row < rows; row++) seenIn[row] = 0;
  loadBasis();
  for (let column = chooseColumn(); column >= 0; column = chooseColumn()) {
    const pivotAt = bestInColumn(column);
    if (pivotAt < 0) drop(column);
    else eliminate(column, pivotAt);
  }
  for (let row = 0; row < rows; row++) {
    if (rankOfRow[row] != ACTIVE) continue;
    rank(row, row, 1, 0, 0, 0);
    weights[row] = 1;
  }
  for (let k = 0; k < rows; k++) {
    basis[k] = nonzeros[k];
    for (let at = listStarts[U_COLUMNS * rows + k]; at < listEnds[L_COLUMNS * rows + k]; at++) poolIndices[at] = rankOfRow[poolIndices[at]];
  }
  transpose(L_COLUMNS, L_ROWS);
  transpose(U_COLUMNS, U_ROWS);
}
