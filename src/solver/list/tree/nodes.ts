// The nodes of a list's tree. Each closes columns, beside those that its ancestors close.
import type { Basis } from "../lp/master.js";
import type { Relaxation } from "../lp/relaxation.js";
import { closedBy, type Split } from "./splits.js";

export interface Node {
  depth: number;
  /** The columns that are open in its parent and closed here, as far as it has been visited. */
  closed: Int32Array[];
  parent?: Node;
  /** Until its first visit: its side of the parent's split, and the parent's basis. */
  origin?: { split: Split; joined: boolean; basis: Basis };
}

/** Opens and closes columns to get from the node that the LP is at to another. */
export function moveBetween(lp: Relaxation, from: Node, node: Node): void {
  const { origin } = node;
  if (origin && node.parent !== from) lp.master.restore(origin.basis);
  const path: Node[] = [];
  for (let to = node; from !== to; ) {
    if (from.depth >= to.depth) {
      for (const columns of from.closed) lp.reopen(columns);
      from = from.parent!;
    } else {
      path.push(to);
      to = to.parent!;
    }
  }
  for (const { closed } of path) for (const columns of closed) lp.close(columns);
  if (origin) node.closed.push(new Int32Array(lp.close(closedBy(lp, origin.split, origin.joined))));
  node.origin = undefined;
}
