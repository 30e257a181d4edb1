// The bound that needs no search: each item gets half of the most weight that it can have to the rest of its coalition.
import { addUp } from "../../../numeric/sum.js";
import type { ItemGraph } from "./item-graph.js";

/** Covers the rounding of a sum of up to 5,000 terms, relative to their magnitudes. */
export const SUM_ROUNDING = 2 ** -38;

/**
 * For k from 0 to `most`, the most weight that an item can have to k other agents: -Infinity if there are not so many.
 * An item of several agents counts as that many, each with an equal part of the weight.
 */
export function bestSums(weightTo: (other: number) => number, item: number, sizes: Int32Array, most: number): Float64Array {
  const top = new Float64Array(most + 1).fill(-Infinity);
  top[0] = Infinity;
  for (let other = 0; other < sizes.length; other++) {
    const each = other === item ? -Infinity : weightTo(other) / sizes[other];
    for (let copies = sizes[other]; copies > 0 && each > top[most]; copies--) {
      let at = most;
      for (; top[at - 1] < each; at--) top[at] = top[at - 1];
      top[at] = each;
    }
  }
  top[0] = 0;
  for (let k = 1; k <= most; k++) top[k] = top[k - 1] + top[k] * (1 + SUM_ROUNDING * Math.sign(top[k]));
  return top;
}

/** The best of these sums for `least` to `most` agents. */
export function bestBetween(sums: Float64Array, least: number, most: number): number {
  let best = -Infinity;
  for (let k = Math.max(0, least); k <= most; k++) best = Math.max(best, sums[k]);
  return best;
}

/** Sorting a row costs more than its best few are worth past this size. */
const MAX_SORTED = 128;

/** The least double has no half, and a share of 0 has to mean that there is nothing to gain. */
function halve(weight: number): number {
  return weight / 2 || Math.max(0, weight);
}

/** Prices that no coalition scores more than. */
export function bestShares(graph: ItemGraph): Float64Array {
  const { sizes, limits: { minSize, maxSize } } = graph;
  if (maxSize > MAX_SORTED || (minSize === 1 && maxSize >= graph.agents)) return graph.positiveDegrees().map(halve);
  return Float64Array.from(sizes, (size, item) => halve(bestBetween(bestSums((other) => graph.weight(item, other), item, sizes, maxSize - size), minSize - size, maxSize - size)));
}

/** No structure of the graph weighs more. */
export function shareBound(graph: ItemGraph): number {
  if (graph.inside === -Infinity) return -Infinity;
  const bound = bestShares(graph).reduce((sum, share) => sum + share * (1 + SUM_ROUNDING * Math.sign(share)) + (share === 0 ? 0 : 2 * Number.MIN_VALUE), 0);
  return addUp(graph.inside, graph.limits.whole ? Math.floor(bound) : bound);
}
