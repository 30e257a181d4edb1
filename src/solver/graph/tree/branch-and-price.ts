// Branch and price on one graph.
import { searchTree } from "../../tree/search.js";
import type { ItemGraph } from "../model/item-graph.js";
import type { Goal } from "../model/parts.js";
import { shareBound } from "../model/shares.js";
import { firstStart } from "../pricing/columns.js";
import { inSearchOrder } from "../pricing/order.js";
import { Prover } from "../pricing/prover.js";
import { ScaledGraph } from "../pricing/scaled-graph.js";
import { borrowWorkspace } from "../pricing/workspace.js";
import { type Branch, children, choosePair, graphOf } from "./branching.js";
import { type GraphContext, NodeSolver, type TreeContext } from "./node.js";

/** An open node keeps this many columns for each item, and all open nodes about this many in all. */
const KEPT_PER_ITEM = 5;
const MAX_KEPT = 2 ** 18;

/** `bound` is what is known of the graph already. */
export async function branchAndPrice(given: ItemGraph, bound: number, goal: Goal, shared: GraphContext): Promise<void> {
  const { run } = shared;
  const root = inSearchOrder(given);
  const { arena, ref } = borrowWorkspace(root, run.threads);
  const context: TreeContext = { ...shared, prover: new Prover(run), proofWork: 0, listable: Infinity };

  async function expand(branch: Branch, nodeGoal: Goal, known: number, isRoot: boolean): Promise<Branch[] | null> {
    run.count("nodes");
    const graph = graphOf(root, branch);
    const bound = Math.min(known, shareBound(graph));
    if (bound <= goal.cutoff) return [];
    if (graph.weights.every((weight) => weight === -Infinity)) {
      const leaf = graph.alone();
      if (leaf) goal.offer(leaf);
      return [];
    }
    const node = new NodeSolver(ScaledGraph.write(ref, graph, goal.cutoff), { start: branch.start(), bound, isRoot }, nodeGoal, context);
    await node.solve();
    if (node.closed) return [];
    if (goal.stopped()) return null;
    node.columns.master.trim(KEPT_PER_ITEM * graph.items);
    const { start } = node.columns;
    return children(branch, choosePair(graph, start)!, start);
  }

  try {
    const state: Branch = { labels: new Int32Array(root.items).map((_, item) => item), apart: [], start: () => firstStart(root, goal.best) };
    await searchTree<Branch>({ bound, state }, async (node, tighten) => {
      const branches = await expand(node.state, goal.narrowed(tighten), node.bound, node.depth === 0);
      return branches && branches.map((state) => ({ bound: node.bound, state }));
    }, goal, { maxOpen: MAX_KEPT / (KEPT_PER_ITEM * root.items) });
  } finally {
    arena.recycle();
  }
}
