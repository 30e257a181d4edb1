/** The indices that have each label. */
export function groupsOf(labels: Int32Array): number[][] {
  const groups: number[][] = [];
  labels.forEach((label, index) => (groups[label] ??= []).push(index));
  return groups;
}

/** Union and find: sets of the numbers below `size`, each known by its leader. */
export class DisjointSets {
  readonly #parents: Int32Array;

  constructor(readonly size: number) {
    this.#parents = new Int32Array(size).map((_, member) => member);
  }

  leader(member: number): number {
    const parents = this.#parents;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  merge(member: number, into: number): void {
    this.#parents[this.leader(member)] = this.leader(into);
  }

  /** For each number, the index of its set, where sets go by their least members. */
  labels(): Int32Array {
    const labelOf = new Int32Array(this.size).fill(-1);
    let count = 0;
    return this.#parents.map((_, member) => {
      const leader = this.leader(member);
      return labelOf[leader] < 0 ? (labelOf[leader] = count++) : labelOf[leader];
    });
  }

  /** The members of each set, ascending. */
  sets(): number[][] {
    return groupsOf(this.labels());
  }
}
