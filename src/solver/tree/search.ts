// The tree of a branch and price: which node comes next, and what bound the open nodes leave.
import { breathe } from "../../wasm/platform.js";
import { NodeQueue, type TreeNode } from "./node-queue.js";

/** What the tree answers to. A `Run` is one, and so is an independent part of a game. */
export interface TreeGoal {
  /** Only a structure that scores more than this matters. */
  readonly cutoff: number;
  /** Every structure scores at most this, or has been offered. */
  tighten(ceiling: number): void;
  stopped(): boolean;
}

/**
 * Works on one node. Resolves with children that between them hold every structure of the node that beats the cutoff and
 * has not been offered, the most promising first: none if the node is closed. Resolves with null if it was stopped.
 * `tighten` takes a bound for the node that is proven on the way.
 */
export type Expand<State> = (node: TreeNode<State>, tighten: (bound: number) => void) => Promise<{ bound: number; state: State }[] | null>;

export interface TreeOptions {
  /** Past this many open nodes the search goes depth first, which holds no more than one more for each level. */
  maxOpen: number;
  /** A child follows its parent at once, which keeps the LP warm, unless its bound is further than this part of the gap from the best. */
  plunge?: number;
}

/** Searches best bound first. Resolves with whether the tree was finished, which it tells the goal too. */
export async function searchTree<State>(root: { bound: number; state: State }, expand: Expand<State>, goal: TreeGoal, options: TreeOptions): Promise<boolean> {
  const { maxOpen, plunge = 0.5 } = options;
  const queue = new NodeQueue<State>(maxOpen);
  let next: TreeNode<State> | undefined = { ...root, depth: 0 };
  for (; next; next ??= queue.pop()) {
    const node: TreeNode<State> = next;
    next = undefined;
    if (node.bound <= goal.cutoff) continue;
    const tighten = (bound: number): void => {
      if (bound < node.bound) node.bound = bound;
      goal.tighten(Math.max(node.bound, queue.bound));
    };
    tighten(node.bound);
    await breathe();
    const children = goal.stopped() ? null : await expand(node, tighten);
    if (!children) return false;
    const nodes = children.map(({ bound, state }) => ({ bound: Math.min(bound, node.bound), state, depth: node.depth + 1 }));
    if (nodes.length > 0 && !(queue.bound - nodes[0].bound > plunge * (queue.bound - goal.cutoff))) next = nodes.shift();
    for (const child of nodes.reverse()) queue.push(child);
  }
  goal.tighten(-Infinity);
  return true;
}
