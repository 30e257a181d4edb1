// What the triangle relaxation is used for: to bound and shrink a graph, and where it nearly closes the gap, to branch on.
import { groupsOf } from "../../../numeric/disjoint-sets.js";
import { searchTree } from "../../tree/search.js";
import type { ItemGraph } from "../model/item-graph.js";
import type { Goal } from "../model/parts.js";
import type { Decision, TriangleRelaxation } from "./relaxation.js";

/** Rounds go on while they close this part of the gap within so many, or within a third of all so far. */
const PROGRESS = 0.1;
const PATIENCE = 4;
/** A relaxation that can merge this part of the items is started afresh on what is left. */
const MANY = 0.25;
const MAX_OPEN = 10_000;

function offerRounded(relaxation: TriangleRelaxation, goal: Goal): void {
  const { graph } = relaxation;
  const groups = groupsOf(relaxation.rounded());
  if (!groups.every((items) => graph.permits(items)) || !graph.permitsCount(groups.length)) return;
  if (groups.reduce((sum, items) => sum + graph.score(items), graph.inside) > goal.cutoff) goal.offer(graph.agentsOf(groups));
}

/**
 * Makes rounds until the bound meets the cutoff or stops falling, or `after` says to end. Resolves with the least bound.
 */
async function converge(relaxation: TriangleRelaxation, goal: Goal, after: (round: number) => boolean | Promise<boolean>): Promise<number> {
  let least = Infinity;
  for (let round = 0, mark = Infinity, markAt = 0; !goal.stopped(); round++) {
    const bound = await relaxation.round(goal.stopped);
    goal.tighten((least = Math.min(least, bound)));
    offerRounded(relaxation, goal);
    if (least <= goal.cutoff || (await after(round))) break;
    if (bound - goal.cutoff < (1 - PROGRESS) * (mark - goal.cutoff)) [mark, markAt] = [bound, round];
    else if (round - markAt > PATIENCE + markAt / 3) break;
  }
  return least;
}

/** Resolves with the graph in which every pair is decided that the relaxation can decide. It ends early once that is many. */
export async function shrink(relaxation: TriangleRelaxation, goal: Goal, pause: () => Promise<void>): Promise<ItemGraph> {
  let smaller: ItemGraph | undefined;
  await converge(relaxation, goal, async () => {
    await pause();
    return (smaller = relaxation.reduce(goal.cutoff, relaxation.graph.items * MANY)) !== undefined;
  });
  return smaller ?? relaxation.reduce(goal.cutoff, 0)!;
}

/** Branch and bound on the relaxation alone. It gives up at a node that it can neither close nor split. */
export async function branchOnTriangles(relaxation: TriangleRelaxation, bound: number, goal: Goal, count: () => void): Promise<void> {
  await searchTree<readonly Decision[]>({ bound, state: [] }, async ({ state }, tighten) => {
    count();
    relaxation.decide(state);
    // A node whose estimate stays well above the cutoff will not close, however well it converges.
    const isHopeless = (round: number): boolean => round >= PATIENCE && relaxation.estimate - goal.cutoff > 0.5 * (relaxation.bound - goal.cutoff);
    const least = await converge(relaxation, goal.narrowed(tighten), isHopeless);
    if (least <= goal.cutoff) return [];
    const pair = goal.stopped() ? undefined : relaxation.mostFractional();
    return pair === undefined ? null : [true, false].map((together) => ({ bound: least, state: [...state, { pair, together }] }));
  }, goal, { maxOpen: MAX_OPEN, plunge: 1 });
}
