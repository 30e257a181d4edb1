// The open nodes of a tree: best bound first, and depth first once there are too many to hold.

export interface TreeNode<State> {
  /** No structure of this node scores more. */
  bound: number;
  depth: number;
  state: State;
}

export class NodeQueue<State> {
  /** Ascending by bound. Among equals the newest comes last, and so is taken first. */
  readonly #sorted: TreeNode<State>[] = [];
  /** Nodes that came while the queue was full. */
  readonly #stack: TreeNode<State>[] = [];

  constructor(readonly capacity: number) {}

  /** The highest bound of any node, or -Infinity. */
  get bound(): number {
    return this.#stack.reduce((most, { bound }) => Math.max(most, bound), this.#sorted.at(-1)?.bound ?? -Infinity);
  }

  push(node: TreeNode<State>): void {
    if (this.#sorted.length >= this.capacity) return void this.#stack.push(node);
    let at = 0;
    for (let end = this.#sorted.length; at < end; ) {
      const middle = (at + end) >> 1;
      if (this.#sorted[middle].bound <= node.bound) at = middle + 1;
      else end = middle;
    }
    this.#sorted.splice(at, 0, node);
  }

  pop(): TreeNode<State> | undefined {
    return this.#stack.pop() ?? this.#sorted.pop();
  }
}
