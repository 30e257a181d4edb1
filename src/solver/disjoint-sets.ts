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
}
