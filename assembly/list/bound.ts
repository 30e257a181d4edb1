// What prices prove, whatever their source. With slack(j) = prices * column j - score(j), every solution scores
//
//   prices * limits - sum slack(j) x(j).
//
// A negative slack is spread over the column's agents as a share, and each agent is covered once, so it adds at most its
// largest share. Every step is rounded in the safe direction. A NaN spreads to the bound, which then proves nothing.
import { COEFFICIENT_BITS, MAX_COEFFICIENT } from "./codes";
import { addWork, rows } from "./inverse";
import {
  agents, closed, costs, entries, intake, intakeSlacks, inverseRow, limits, maxRows, prices, provenSlacks, rowOfRank, scores, shares, starts, uppers,
  variables, working,
} from "./layout";
import { computePrices, rayScale } from "./simplex";

const EPSILON = f64.EPSILON;
/** Sifting ignores a gain below this many times its own rounding. */
const LEAST_GAIN: f64 = 8;

/** The prices of the basis under the true scores. After INFEASIBLE, `fall` moves them along the ray until the objective is that much lower. */
export function listPrices(fall: f64): void {
  computePrices(scores);
  if (fall > 0) for (let k = 0; k < rows; k++) prices[rowOfRank[k]] += fall * rayScale * inverseRow[k];
}

function clearShares(): void {
  for (let agent = 0; agent < agents; agent++) shares[agent] = 0;
}

function spreadGain(j: i32): void {
  let end = starts[j + 1];
  while (entries[end - 1] >>> COEFFICIENT_BITS >= agents) end--;
  const share = (-provenSlacks[j] / (end - starts[j])) * (1 + 2 * EPSILON) + f64.MIN_VALUE;
  for (let at = starts[j]; at < end; at++) {
    const agent = entries[at] >>> COEFFICIENT_BITS;
    shares[agent] = max(shares[agent], share);
  }
}

/** The rows' part of the bound, by compensated summation. Each agent's share is added to its price. */
function sumRows(): f64 {
  let sum: f64 = 0;
  let lost: f64 = 0;
  let magnitude: f64 = 0;
  for (let row = 0; row < rows; row++) {
    const price = prices[row];
    const term = row < agents ? (prices[row] = price + shares[row]) : price * (limits[row] - (price < 0 ? uppers[row] : 0));
    const next = sum + term;
    lost += abs(sum) >= abs(term) ? sum - next + term : term - next + sum;
    sum = next;
    magnitude += abs(term);
  }
  return sum + lost + 4 * EPSILON * magnitude;
}

/**
 * The bound on the open columns under `prices`. It also sifts: for each agent, up to `width` columns with a slack below
 * `below` become working. Their number is left in `closed[0]`.
 */
export function listBound(width: i32, below: f64): f64 {
  const matrix = entries;
  const price = prices;
  clearShares();
  for (let place = 0; place < agents * width; place++) {
    intake[place] = 0;
    intakeSlacks[place] = Infinity;
  }
  let visited = variables;
  for (let j = maxRows; j < variables; j++) {
    if (!uppers[j]) continue;
    const start = starts[j];
    const length = starts[j + 1] - start;
    let slack = -scores[j];
    let magnitude = abs(slack);
    for (let at = start; at < start + length; at++) {
      const term = price[matrix[at] >>> COEFFICIENT_BITS] * (matrix[at] & MAX_COEFFICIENT);
      slack += term;
      magnitude += abs(term);
    }
    visited += 6 + length;
    const rounding = EPSILON * (length + 2) * magnitude;
    provenSlacks[j] = slack - rounding;
    if (!(slack >= rounding)) spreadGain(j);
    if (!(slack + LEAST_GAIN * rounding < below) || working[j]) continue;
    // The perturbation breaks ties, which would otherwise all go to the first agents' columns.
    slack -= costs[j] - scores[j];
    // Each column competes for a place with just one of its agents, so that one badly priced agent cannot fill the intake.
    const mixed = <i32>((<u32>j * 0x9e3779b1) >> 8);
    let agent = matrix[start + (mixed % length)] >>> COEFFICIENT_BITS;
    if (agent >= agents) agent = matrix[start] >>> COEFFICIENT_BITS;
    const place = agent * width + ((mixed >> 12) % width);
    if (slack >= intakeSlacks[place]) continue;
    intakeSlacks[place] = slack;
    intake[place] = j;
  }
  addWork(visited + 10 * rows);
  closed[0] = 0;
  for (let place = 0; place < agents * width; place++) {
    if (!intake[place]) continue;
    working[intake[place]] = 1;
    closed[0]++;
  }
  return sumRows();
}

/**
 * After `listBound`: adds the shares to the proven slacks, so that a solution with column j scores at most the bound
 * less its slack. Closes the columns whose slack is at least `gap`, lists their numbers as columns, and returns how many.
 */
export function listCloseBySlack(gap: f64): i32 {
  let count = 0;
  for (let j = maxRows; j < variables; j++) {
    if (!uppers[j]) continue;
    let slack = provenSlacks[j];
    if (slack < gap) {
      let sum: f64 = 0;
      for (let at = starts[j]; at < starts[j + 1]; at++) sum += shares[entries[at] >>> COEFFICIENT_BITS];
      slack += sum * (1 - EPSILON * (starts[j + 1] - starts[j] + 2));
    }
    provenSlacks[j] = slack *= 1 - 2 * EPSILON;
    if (!(slack >= gap)) continue;
    uppers[j] = 0;
    closed[count++] = j - maxRows;
  }
  clearShares();
  addWork(variables);
  return count;
}
