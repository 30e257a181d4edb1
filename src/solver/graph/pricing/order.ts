import type { ItemGraph } from "../model/item-graph.js";

/** Ordering more items than this would hold up the event loop for seconds. */
const MAX_ORDERED = 2000;

/** The exact searches decide the last items first, and do best if those are the ones whose weights matter most. */
export function inSearchOrder(graph: ItemGraph): ItemGraph {
  const { items } = graph;
  if (items > MAX_ORDERED) return graph;
  // A penalty matters no more than any other weight that rules a pair out.
  const cap = Math.max(...graph.positiveDegrees()) / 4 || 1;
  const influence = (i: number, j: number): number => Math.min(1, Math.abs(graph.weight(i, j)) / cap) ** 2;
  const totals = new Float64Array(items);
  for (let i = 0; i < items; i++) {
    for (let j = 0; j < i; j++) {
      const both = influence(i, j);
      totals[i] += both;
      totals[j] += both;
    }
  }
  const labels = new Int32Array(items);
  for (let rank = items - 1; rank >= 0; rank--) {
    const item = totals.indexOf(Math.max(...totals));
    labels[item] = rank;
    totals[item] = -Infinity;
    for (let other = 0; other < items; other++) if (other !== item) totals[other] -= influence(item, other);
  }
  return graph.contract(labels);
}
