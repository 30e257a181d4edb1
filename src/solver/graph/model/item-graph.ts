// A graph whose nodes are items: one agent, or several that are merged. Merging two items or keeping them apart gives
// such a graph again, so rules, presolve and branching all have this one form.
import { groupsOf } from "../../../numeric/disjoint-sets.js";
import { addUp } from "../../../numeric/sum.js";
import type { CountRow } from "../pricing/master.js";

/** What is left of the rules once `together` and `apart` are in the graph. */
export interface Limits {
  minSize: number;
  maxSize: number;
  /** Missing where the number of coalitions cannot bind. */
  count?: CountRow;
  /** Whether a coalition can always be split in two, and only the best structure is wanted. */
  splittable: boolean;
  /** Whether all weights are whole numbers. */
  whole: boolean;
}

/** For each item, its coalition or its merged item, from 0 on. */
export type Labels = Int32Array;

export function pairIndex(i: number, j: number): number {
  return i > j ? (i * (i - 1)) / 2 + j : (j * (j - 1)) / 2 + i;
}

/** Renumbers in order of first appearance, and returns the number of labels. */
export function renumber(labels: Labels): number {
  const renamed = new Map<number, number>();
  for (let item = 0; item < labels.length; item++) {
    let label = renamed.get(labels[item]);
    if (label === undefined) renamed.set(labels[item], (label = renamed.size));
    labels[item] = label;
  }
  return renamed.size;
}

export class ItemGraph {
  readonly items: number;
  readonly agents: number;
  /** The number of agents in each item. */
  readonly sizes: Int32Array;

  /**
   * `weights` is by `pairIndex`, and -Infinity keeps a pair apart. `inside` is the weight within the items. Sums are
   * rounded up, so that no structure weighs more than the graph says. The weights miss the game's by at most `error` in all.
   */
  constructor(
    readonly members: readonly (readonly number[])[],
    readonly weights: Float64Array,
    readonly limits: Limits,
    readonly inside = 0,
    readonly error = 0,
  ) {
    this.items = members.length;
    this.sizes = Int32Array.from(members, ({ length }) => length);
    this.agents = this.sizeOf(members.keys());
  }

  weight(i: number, j: number): number {
    return this.weights[pairIndex(i, j)];
  }

  /** Merges the items of each label. `inside` becomes -Infinity if that breaks a rule. */
  contract(labels: Labels): ItemGraph {
    const groups = groupsOf(labels);
    const weights = new Float64Array((groups.length * (groups.length - 1)) / 2);
    let { inside, error } = this;
    for (let i = 0, pair = 0; i < this.items; i++) {
      for (let j = 0; j < i; j++, pair++) {
        const at = labels[i] === labels[j] ? -1 : pairIndex(labels[i], labels[j]);
        const before = at < 0 ? inside : weights[at];
        const weight = this.weights[pair];
        const sum = addUp(before, weight);
        if (sum !== before + weight) error += 2 * Number.EPSILON * Math.abs(before + weight);
        if (at < 0) inside = sum;
        else weights[at] = sum;
      }
    }
    const members = groups.map((items) => items.flatMap((item) => this.members[item]));
    const { maxSize } = this.limits;
    for (const [i, { length }] of members.entries()) {
      if (length > maxSize) inside = -Infinity;
      if (2 * length > maxSize) members.forEach((other, j) => j !== i && length + other.length > maxSize && (weights[pairIndex(i, j)] = -Infinity));
    }
    return new ItemGraph(members, weights, this.limits, inside, error);
  }

  withLimits(limits: Partial<Limits>): ItemGraph {
    return new ItemGraph(this.members, this.weights, { ...this.limits, ...limits }, this.inside, this.error);
  }

  /** The graph on these ascending items alone, whose number of coalitions is free. `weigh` gives the weight within them. */
  subgraph(items: readonly number[], weigh: (members: (readonly number[])[]) => number): ItemGraph {
    const weights = new Float64Array((items.length * (items.length - 1)) / 2);
    for (let k = 0, at = 0; k < items.length; k++) for (let l = 0; l < k; l++) weights[at++] = this.weight(items[k], items[l]);
    const members = items.map((item) => this.members[item]);
    return new ItemGraph(members, weights, { ...this.limits, count: undefined }, weigh(members), this.error);
  }

  /** The weight between these ascending items, to about the precision of a sum. */
  score(items: ArrayLike<number>): number {
    let sum = 0;
    for (let k = 1; k < items.length; k++) {
      const row = (items[k] * (items[k] - 1)) / 2;
      for (let l = 0; l < k; l++) sum += this.weights[row + items[l]];
    }
    return sum;
  }

  sizeOf(items: Iterable<number>): number {
    let size = 0;
    for (const item of items) size += this.sizes[item];
    return size;
  }

  /** Whether these ascending items may be a coalition. */
  permits(items: ArrayLike<number> & Iterable<number>): boolean {
    const size = this.sizeOf(items);
    return size >= this.limits.minSize && size <= this.limits.maxSize && this.score(items) > -Infinity;
  }

  /** Whether a structure may have this many coalitions. */
  permitsCount(coalitions: number): boolean {
    const { count } = this.limits;
    return !count || (coalitions >= count.least && coalitions <= count.most);
  }

  /** The agents of each of these groups of items, in ascending order. */
  agentsOf(groups: readonly Iterable<number>[]): number[][] {
    return groups.map((items) => [...items].flatMap((item) => this.members[item]).sort((a, b) => a - b));
  }

  /** A structure of agents as labels of items. An item that it splits goes with its first agent. */
  labelsOf(coalitions: readonly (readonly number[])[]): Labels {
    const labelOf = new Map(coalitions.flatMap((agents, label) => agents.map((agent) => [agent, label])));
    const labels = Int32Array.from(this.members, ([first]) => labelOf.get(first)!);
    renumber(labels);
    return labels;
  }

  /** The sum of the positive weights, their mean or 0, and the part of all pairs that they are. */
  positivePairs(): { sum: number; mean: number; share: number } {
    const { weights } = this;
    let sum = 0;
    let count = 0;
    for (let pair = 0; pair < weights.length; pair++) {
      if (!(weights[pair] > 0)) continue;
      sum += weights[pair];
      count++;
    }
    return { sum, mean: sum / Math.max(1, count), share: count / weights.length };
  }

  /** The structure in which every item is alone, if that keeps the limits. */
  alone(): number[][] | undefined {
    return this.permitsCount(this.items) && this.sizes.every((size) => size >= this.limits.minSize) ? this.agentsOf(this.members.map((_, item) => [item])) : undefined;
  }

  /** Each item's positive weight to all others. */
  positiveDegrees(): Float64Array {
    const degrees = new Float64Array(this.items);
    for (let i = 0, at = 0; i < this.items; i++) {
      for (let j = 0; j < i; j++, at++) {
        if (!(this.weights[at] > 0)) continue;
        degrees[i] += this.weights[at];
        degrees[j] += this.weights[at];
      }
    }
    return degrees;
  }
}
