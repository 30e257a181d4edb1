// What can be decided before any search: the rules, pairs that belong together, and parts that are independent.
import type { Rules } from "../../../game/rules.js";
import { DisjointSets } from "../../../numeric/disjoint-sets.js";
import { breathe } from "../../../wasm/platform.js";
import { ItemGraph, type Limits } from "./item-graph.js";
import { SUM_ROUNDING } from "./shares.js";
import { MOST_MISSED, type Units } from "./units.js";

const MAX_PASSES = 12;
/** A pass looks at no more than this many weights for each pair of items, and in all. */
const LOOKS_PER_PAIR = 200;
const MAX_LOOKS = 5e7;

function limitsOf(agents: number, { minSize, maxSize, minCoalitions, maxCoalitions }: Rules, top: number, whole: boolean): Limits {
  // Rounding what the sizes allow to whole coalitions tightens the LP.
  const least = Math.max(minCoalitions, Math.ceil(agents / maxSize));
  const most = Math.min(maxCoalitions, Math.floor(agents / minSize));
  const binds = least > Math.max(1, agents / maxSize) || most < agents / minSize;
  return { minSize, maxSize, count: binds ? { least, most } : undefined, splittable: top === 1 && minSize === 1 && maxCoalitions === agents, whole };
}

/** The game with `together` merged. */
export function applyRules(agents: number, units: Units, rules: Rules, top: number): ItemGraph {
  const graph = new ItemGraph(Array.from({ length: agents }, (_, agent) => [agent]), units.weights, limitsOf(agents, rules, top, units.whole), 0, units.miss);
  const sets = new DisjointSets(agents);
  for (const group of rules.together) for (const agent of group) sets.merge(agent, group[0]);
  return rules.together.length > 0 || rules.maxSize < 2 ? graph.contract(sets.labels()) : graph;
}

/** Decides the pairs that the number of coalitions leaves no choice about. */
export function applyCounts(graph: ItemGraph, { minSize, minCoalitions, maxCoalitions }: Rules): ItemGraph {
  const { items, agents, members, weights, limits, inside, error } = graph;
  if (minCoalitions >= items) return new ItemGraph(members, new Float64Array(weights.length).fill(-Infinity), limits, inside, error);
  const most = Math.min(maxCoalitions, Math.floor(agents / minSize));
  if (most === 1) return graph.contract(new Int32Array(items));
  if (most > 2 || !weights.includes(-Infinity)) return graph;
  // With two coalitions, those that are apart from one item are together.
  const sets = new DisjointSets(items);
  for (let i = 0; i < items; i++) {
    const opposite = [...members.keys()].filter((j) => j !== i && graph.weight(i, j) === -Infinity);
    for (const j of opposite) sets.merge(j, opposite[0]);
  }
  return graph.contract(sets.labels());
}

/**
 * Were i and j apart, either could move to the other's coalition. The gain of i's move plus `ratio` times that of j's is at
 * least (1 + ratio) w(i, j) - the sum of |w(i, k) - ratio w(j, k)|. If that is positive, every optimum has them together.
 * Returns the number of weights that it looked at, negated if the test fails.
 */
function testPair(graph: ItemGraph, i: number, j: number, ratio: number): number {
  let left = (1 + ratio) * (graph.weight(i, j) * (1 - SUM_ROUNDING) - 4 * graph.error);
  let k = 0;
  for (; k < graph.items && left > 0; k++) {
    if (k === i || k === j) continue;
    const own = graph.weight(i, k);
    const other = ratio === 0 ? 0 : ratio * graph.weight(j, k);
    // An item that is apart from both is in neither coalition.
    if (own > -Infinity || other > -Infinity) left -= Math.abs(own - other) + MOST_MISSED * (Math.abs(own) + Math.abs(other));
  }
  return left > 0 ? k + 1 : -k - 1;
}

/** Merges the pairs that every optimum has together. It needs a graph in which any item may move to any coalition. */
export async function mergeDominant(graph: ItemGraph, stopped: () => boolean): Promise<ItemGraph> {
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const sets = new DisjointSets(graph.items);
    const degrees = graph.positiveDegrees();
    let [looks, merges] = [Math.min(MAX_LOOKS / 2 ** pass, LOOKS_PER_PAIR * graph.weights.length), 0];
    const holds = (i: number, j: number, ratio: number): boolean => {
      const looked = testPair(graph, i, j, ratio);
      looks -= Math.abs(looked);
      return looked > 0;
    };
    for (let i = 0; i < graph.items && looks > 0; i++) {
      for (let j = 0; j < graph.items; j++) {
        if (j === i || !(graph.weight(i, j) > 0) || sets.leader(i) === sets.leader(j)) continue;
        if (!(j < i && holds(i, j, degrees[i] / degrees[j])) && !(2 * graph.weight(i, j) > degrees[i] && holds(i, j, 0))) continue;
        sets.merge(i, j);
        merges++;
      }
      const pause = breathe();
      if (pause && (await pause, stopped())) return graph;
    }
    if (merges > graph.items / 1000) graph = graph.contract(sets.labels());
    if (merges <= graph.items / 100) break;
  }
  return graph;
}

/** The groups of items that positive weights connect. Splitting a coalition between them loses nothing. */
export function components(graph: ItemGraph): number[][] {
  const sets = new DisjointSets(graph.items);
  for (let i = 0, at = 0; i < graph.items; i++) for (let j = 0; j < i; j++, at++) if (graph.weights[at] > 0) sets.merge(i, j);
  return sets.sets();
}
