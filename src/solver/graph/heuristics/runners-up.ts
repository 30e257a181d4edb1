// Structures one move or swap away from a good one, so that a search for the best few has a cutoff from the start.
import { groupsOf } from "../../../numeric/disjoint-sets.js";
import { breathe } from "../../../wasm/platform.js";
import { type ItemGraph, type Labels, renumber } from "../model/item-graph.js";
import type { Goal } from "../model/parts.js";

/** An item goes to a coalition, and perhaps an item from there takes its place. */
interface Step {
  gain: number;
  item: number;
  to: number;
  partner: number;
}

function bestSteps(graph: ItemGraph, labels: Labels, wanted: number): Step[] {
  const { items, sizes, limits: { minSize, maxSize } } = graph;
  const groups = groupsOf(labels);
  const loads = [...groups.map((group) => graph.sizeOf(group)), 0];
  const links = Array.from(labels, (_, item) => {
    const row = new Float64Array(loads.length);
    labels.forEach((label, other) => other !== item && (row[label] += graph.weight(item, other)));
    return row;
  });
  const fits = (size: number): boolean => size === 0 || (size >= minSize && size <= maxSize);
  let steps: Step[] = [];
  let least = -Infinity;
  const consider = (gain: number, item: number, to: number, partner: number): void => {
    const [from, amount] = [labels[item], sizes[item] - (partner < 0 ? 0 : sizes[partner])];
    const coalitions = groups.length + Number(loads[to] === 0) - Number(loads[from] === amount);
    if (!(gain > least) || !fits(loads[from] - amount) || !fits(loads[to] + amount) || !graph.permitsCount(coalitions)) return;
    if (steps.push({ gain, item, to, partner }) < 2 * wanted) return;
    steps = steps.sort((a, b) => b.gain - a.gain).slice(0, wanted);
    least = steps[wanted - 1].gain;
  };
  const moveGain = (item: number, to: number): number => links[item][to] - links[item][labels[item]];
  for (let item = 0; item < items; item++) {
    const from = labels[item];
    const alone = groups[from].length === 1;
    for (let to = 0; to < loads.length - Number(alone); to++) if (to !== from) consider(moveGain(item, to), item, to, -1);
    for (let partner = 0; partner < item; partner++) {
      const to = labels[partner];
      if (to !== from && !(alone && groups[to].length === 1)) consider(moveGain(item, to) + moveGain(partner, from) - 2 * graph.weight(item, partner), item, to, partner);
    }
  }
  return steps.sort((a, b) => b.gain - a.gain).slice(0, wanted);
}

/** Offers the best neighbours of the goal's best structure. Different steps may give the same one, so it tries more than `top`. */
export async function offerRunnersUp(graph: ItemGraph, goal: Goal, top: number): Promise<void> {
  if (!goal.best) return;
  const labels = graph.labelsOf(goal.best);
  for (const { item, to, partner } of bestSteps(graph, labels, 2 * top)) {
    const next = labels.with(item, to);
    if (partner >= 0) next[partner] = labels[item];
    renumber(next);
    goal.offer(graph.agentsOf(groupsOf(next)));
    await breathe();
    if (goal.stopped()) return;
  }
}
