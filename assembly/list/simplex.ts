// The dual simplex with steepest-edge pricing. Every variable has two bounds, so any basis is dual feasible once each
// nonbasic variable is at the bound that its slack calls for: the host may close, open and add columns between solves.
import { BLOCK_BITS, Doubles, Vector } from "./arrays";
import { COEFFICIENT_BITS, CUT_OFF, INFEASIBLE, MAX_COEFFICIENT, OPTIMAL, UNFINISHED } from "./codes";
import { addUpdate, addWork, clear, isFull, isStale, keepUpdates, listNonzeros, refactor, rows, solveColumn, solveRow, updates, work } from "./inverse";
import {
  alphas, basis, candidates, costs, directions, enteringColumn, entries, gathered, inverseRow, levels, limits, maxRows, nonzeros, prices, rankOfRow,
  rowEntries, rowOfRank, rowStarts, savedBasis, savedWeights, scores, scratch, slacks, starts, uppers, variables, weights, working,
} from "./layout";
import { chooseEntering, computePivotRow, excessLeft, FEASIBLE, flips, stepSlacks } from "./ratio";

/** The choice of the leaving variable looks at about this many that are out of bounds. */
const MAX_COMPARED = 512;
const LEAST_WEIGHT: f64 = 1e-4;

/** After INFEASIBLE: the dual objective falls by 1 for each such multiple of `inverseRow` that is added to the prices. */
export let rayScale: f64 = 0;
export let objective: f64 = 0;
let gatheredCount = 0;
let tolerance: f64 = 0;
let pivots = 0;
/** The number of updates when the basis was saved, or -1 if the factors have changed since. */
let savedUpdates = -1;
let firstBlock = 0;

export function listObjective(): f64 {
  return objective;
}

export function listPivots(): i32 {
  return pivots;
}

export function listWork(): f64 {
  return work;
}

/** Adds up to `amount` to each column's score, in a fixed pattern: so a basis that only breaks ties is optimal without it too. */
export function listPerturb(amount: f64): void {
  tolerance = amount / 256;
  for (let j = 0; j < variables; j++) {
    let mixed = <u32>j * 0x9e3779b1;
    mixed = (mixed ^ (mixed >> 15)) * 0x85ebca6b;
    costs[j] = scores[j] + (j < maxRows ? 0 : amount * (0.5 + <f64>(mixed >> 8) / <f64>(1 << 25)));
  }
}

/** Lists the variables that are working and open, copies them by row, and returns their number. */
export function listGather(rowCount: i32): i32 {
  for (let row = 0; row <= rowCount; row++) rowStarts[row] = 0;
  for (let k = 0; k < rowCount; k++) working[basis[k]] = 1;
  gatheredCount = 0;
  for (let j = 0; j < variables; j++) {
    if (!working[j] || !uppers[j]) continue;
    gathered[gatheredCount++] = j;
    for (let at = starts[j]; at < starts[j + 1]; at++) rowStarts[entries[at] >>> COEFFICIENT_BITS]++;
  }
  for (let row = 0; row < rowCount; row++) rowStarts[row + 1] += rowStarts[row];
  for (let i = gatheredCount - 1; i >= 0; i--) {
    const j = gathered[i];
    for (let at = starts[j]; at < starts[j + 1]; at++) {
      rowEntries[--rowStarts[entries[at] >>> COEFFICIENT_BITS]] = (j << COEFFICIENT_BITS) | (entries[at] & MAX_COEFFICIENT);
    }
  }
  addWork(variables + 4 * rowStarts[rowCount]);
  return gatheredCount;
}

/** vector += factor * column j. */
function addColumn(vector: Vector, j: i32, factor: f64): void {
  for (let at = starts[j]; at < starts[j + 1]; at++) {
    const k = rankOfRow[entries[at] >>> COEFFICIENT_BITS];
    vector[k] = vector[k] + factor * (entries[at] & MAX_COEFFICIENT);
  }
}

/** The prices under which every basic variable is worth just what `worth` says. */
export function computePrices(worth: Doubles): void {
  for (let k = 0; k < rows; k++) scratch[k] = worth[basis[k]];
  solveRow(scratch, 0);
  for (let k = 0; k < rows; k++) prices[rowOfRank[k]] = scratch[k];
  clear(scratch);
}

/** Computes slacks, levels and the objective afresh. With `rowCount` above 0, the factors too. */
export function listStart(rowCount: i32): void {
  if (rowCount > 0) {
    refactor(rowCount);
    savedUpdates = -1;
  }
  computePrices(costs);
  objective = 0;
  for (let k = 0; k < rows; k++) {
    levels[k] = limits[rowOfRank[k]];
    objective += prices[k] * limits[k];
    directions[basis[k]] = 2;
  }
  for (let i = 0; i < gatheredCount; i++) {
    const j = gathered[i];
    if (directions[j] == 2 || uppers[j] == 0) {
      directions[j] = 0;
      continue;
    }
    let slack = -costs[j];
    for (let at = starts[j]; at < starts[j + 1]; at++) slack += prices[entries[at] >>> COEFFICIENT_BITS] * (entries[at] & MAX_COEFFICIENT);
    slacks[j] = slack;
    if (abs(slack) > 4 * tolerance + 1e-14 * abs(costs[j])) directions[j] = slack < 0 ? -1 : 1;
    if (directions[j] == 0) directions[j] = 1;
    if (directions[j] > 0) continue;
    addColumn(levels, j, -uppers[j]);
    objective -= slack * uppers[j];
  }
  for (let k = 0; k < rows; k++) directions[basis[k]] = 0;
  solveColumn(levels);
  addWork(2 * rowStarts[rows] + 10 * rows);
}

export function listSave(): void {
  for (let k = 0; k < rows; k++) savedWeights[k] = weights[(savedBasis[k] = basis[k])];
  savedUpdates = updates;
}

/** Goes back to the saved basis. Returns whether it has to be factored again. */
export function listRestore(rowCount: i32): bool {
  for (let k = 0; k < rowCount; k++) weights[(basis[k] = savedBasis[k])] = savedWeights[k];
  if (savedUpdates >= 0) keepUpdates(savedUpdates);
  return savedUpdates < 0;
}

function excessAt(k: i32): f64 {
  const level = levels[k];
  return level < 0 ? level : max<f64>(0, level - uppers[basis[k]]);
}

/** The rank of the variable that is furthest out of bounds for its weight, or -1. */
function chooseLeaving(): i32 {
  const blocks = ((rows - 1) >> BLOCK_BITS) + 1;
  let best = -1;
  let most: f64 = 0;
  let compared = 0;
  for (let turn = 0; turn < blocks && compared < MAX_COMPARED; turn++) {
    if (++firstBlock >= blocks) firstBlock = 0;
    if (!levels.marked(firstBlock)) continue;
    const before = compared;
    for (let k = firstBlock << BLOCK_BITS; k >> BLOCK_BITS == firstBlock && k < rows; k++) {
      const excess = excessAt(k);
      if (!(abs(excess) > FEASIBLE)) continue;
      compared++;
      const merit = (excess * excess) / max(LEAST_WEIGHT, weights[basis[k]]);
      if (merit <= most && best >= 0) continue;
      most = merit;
      best = k;
    }
    if (compared == before) levels.unmark(firstBlock);
  }
  addWork(8 * (blocks + compared));
  return best;
}

/** Moves the flipped candidates to their other bounds, after the slacks have taken their step. */
function flipBounds(): void {
  for (let i = 0; i < flips; i++) {
    const j = candidates[i];
    addColumn(scratch, j, directions[j] * uppers[j]);
    directions[j] = -directions[j];
    objective += abs(slacks[j]) * uppers[j];
  }
  solveColumn(scratch);
  for (let i = listNonzeros(scratch) - 1; i >= 0; i--) levels[nonzeros[i]] = levels[nonzeros[i]] - scratch[nonzeros[i]];
  clear(scratch);
}

/** Exchanges the variable of rank `out` for `entering`, whose solved column is at hand. `norm` is that of `inverseRow`, squared. */
function exchange(out: i32, entering: i32, norm: f64): void {
  const leaving = basis[out];
  const excess = excessAt(out);
  const pivot = enteringColumn[out];
  // The ratio test lets a slack have the wrong sign within the tolerance. Shifting its cost keeps the step from going backwards.
  if (directions[entering] * slacks[entering] < 0) {
    costs[entering] += slacks[entering];
    slacks[entering] = 0;
  }
  const step = slacks[entering] / alphas[entering];
  stepSlacks(step);
  objective -= step * excess;
  if (flips > 0) flipBounds();

  const move = (levels[out] - (excess < 0 ? 0 : uppers[leaving])) / pivot;
  solveColumn(inverseRow);
  const count = listNonzeros(enteringColumn);
  for (let i = 0; i < count; i++) {
    const k = nonzeros[i];
    const ratio = enteringColumn[k] / pivot;
    levels[k] = levels[k] - move * enteringColumn[k];
    weights[basis[k]] = max(LEAST_WEIGHT, weights[basis[k]] + ratio * (ratio * norm - 2 * inverseRow[k]));
  }
  addUpdate(enteringColumn, count, out);
  addWork(8 * count + 300);
  levels[out] = move + (directions[entering] < 0 ? uppers[entering] : 0);
  weights[entering] = norm / (pivot * pivot);
  basis[out] = entering;
  directions[entering] = 0;
  directions[leaving] = uppers[leaving] == 0 ? 0 : excess < 0 ? 1 : -1;
  slacks[leaving] = -step;
  pivots++;
}

/** Pivots until the objective is below `floor` at the latest, within two budgets. A `trial` keeps the factors if it can. */
export function listPivot(floor: f64, maxPivots: i32, maxWork: f64, trial: bool): i32 {
  const workLimit = work + maxWork;
  for (let turn = 0; turn <= maxPivots; turn++) {
    clear(inverseRow);
    if (isFull() || (isStale() && !trial)) listStart(rows);
    if (objective < floor) return CUT_OFF;
    const out = chooseLeaving();
    if (out < 0) return OPTIMAL;
    if (turn == maxPivots || work > workLimit) break;

    inverseRow[out] = 1;
    solveRow(inverseRow, 1e-13);
    const count = listNonzeros(inverseRow);
    let norm: f64 = 0;
    for (let i = 0; i < count; i++) norm += inverseRow[nonzeros[i]] * inverseRow[nonzeros[i]];
    computePivotRow(count);
    const entering = chooseEntering(excessAt(out), tolerance);
    if (entering < 0) {
      stepSlacks(0);
      rayScale = -copysign(1 / excessLeft, excessAt(out));
      return INFEASIBLE;
    }
    addColumn(enteringColumn, entering, 1);
    solveColumn(enteringColumn);
    // The pivot is now known from its row and from its column. If the two differ, the updates have lost their accuracy.
    if (updates == 0 || abs(enteringColumn[out] - alphas[entering]) < 1e-7 * abs(alphas[entering])) exchange(out, entering, norm);
    else {
      stepSlacks(0);
      listStart(rows);
    }
    clear(enteringColumn);
  }
  return UNFINISHED;
}
