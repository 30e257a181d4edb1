// Branch and price on one graph.
import { searchTree } from "../branch/tree.js";
import type { Run } from "../run.js";
import { type Branch, children, choosePair, graphOf } from "./branching.js";
import { firstStart } from "./columns.js";
import type { ItemGraph } from "./item-graph.js";
import { NodeSolver, type TreeContext } from "./node.js";
import type { Goal } from "./parts.js";
import { Prover } from "./pricing/prover.js";
import { ScaledGraph } from "./pricing/scaled-graph.js";
import { borrowWorkspace } from "./pricing/workspace.js";
import type { Schedule } from "./schedule.js";
import { shareBound } from "./shares.js";

/** An open node keeps this many columns for each item, and all open nodes about this many in all. */
const KEPT_PER_ITEM = 5;
const MAX_KEPT = 2 ** 18;

/** The exact searches decide the last items first, and do best if those are the ones whose weights matter most. */
function inSearchOrder(graph: ItemGraph): ItemGraph {
  const { items } = graph;
  const cap = Math.max(...graph.positiveDegrees()) / 4 || 1;
  const influence = (i: number, j: number): number => Math.min(1, Math.abs(graph.weight(i, j)) / cap) ** 2 * (graph.weight(i, j) < 0 ? 1 : 1);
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

/** With every pair decided, the items are the coalitions. */
function offerLeaf(graph: ItemGraph, goal: Goal): void {
  const { minSize, count } = graph.limits;
  const counted = !count || (graph.items >= count.least && graph.items <= count.most);
  if (counted && graph.sizes.every((size) => size >= minSize)) goal.offer(graph.agentsOf(graph.members.map((_, item) => [item])));
}

/** `bound` is what is known of the graph already. */
export async function branchAndPrice(given: ItemGraph, bound: number, goal: Goal, schedule: Schedule, run: Run): Promise<void> {
  const root = inSearchOrder(given);
  const { arena, ref } = borrowWorkspace(root, run.threads);
  const context: TreeContext = { run, schedule, prover: new Prover(run), proofWork: 0, listable: Infinity };

  async function expand(branch: Branch, nodeGoal: Goal, known: number, isRoot: boolean): Promise<Branch[] | null> {
    run.count("nodes");
    const graph = graphOf(root, branch);
    const bound = Math.min(known, shareBound(graph));
    if (bound <= goal.cutoff) return [];
    if (graph.weights.every((weight) => weight === -Infinity)) return offerLeaf(graph, goal), [];
    const node = new NodeSolver(ScaledGraph.write(ref, graph, goal.cutoff), { start: branch.start(), bound, isRoot }, nodeGoal, context);
    await node.solve();
    if (node.closed) return [];
    if (goal.stopped()) return null;
    node.columns.master.trim(KEPT_PER_ITEM * graph.items);
    const { start } = node.columns;
    return children(branch, choosePair(graph, start)!, start);
  }

  try {
    const state: Branch = { labels: new Int32Array(root.items).map((_, item) => item), apart: [], start: () => firstStart(root, goal) };
    await searchTree<Branch>({ bound, state }, async (node, tighten) => {
      const branches = await expand(node.state, goal.narrowed(tighten), node.bound, node.depth === 0);
      return branches && branches.map((state) => ({ bound: node.bound, state }));
    }, goal, { maxOpen: MAX_KEPT / (KEPT_PER_ITEM * root.items) });
  } finally {
    arena.recycle();
  }
}
