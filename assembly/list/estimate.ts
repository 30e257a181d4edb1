// First prices, by the method of multipliers: prices = centre + stiffness (A x - 1), with coordinate steps on x >= 0. A sweep
// costs about as much as one pivot, and a few hundred tell which columns matter and save the simplex most of its way.
import { COEFFICIENT_BITS } from "./codes";
import { addWork } from "./inverse";
import { agents, entries, maxRows, scores, shares, slacks, starts, variables } from "./layout";

/** One sweep, before any side row is added. The prices are the logicals' scores, `slacks` holds x, and `shares` holds A x. */
export function listEstimatePrices(stiffness: f64): void {
  const matrix = entries;
  const prices = scores;
  for (let j = maxRows; j < variables; j++) {
    const start = starts[j];
    const end = starts[j + 1];
    let gain = prices[j];
    for (let at = start; at < end; at++) gain -= prices[matrix[at] >>> COEFFICIENT_BITS];
    if (gain <= 0 && slacks[j] == 0) continue;
    const step = max(-slacks[j], gain / (stiffness * (end - start)));
    slacks[j] += step;
    for (let at = start; at < end; at++) {
      prices[matrix[at] >>> COEFFICIENT_BITS] += stiffness * step;
      shares[matrix[at] >>> COEFFICIENT_BITS] += step;
    }
  }
  for (let agent = 0; agent < agents; agent++) prices[agent] += stiffness * (shares[agent] - 1);
  addWork(2 * starts[variables]);
}
