// Cyclation with branch and bound in plain JavaScript, on bitmasks and typed arrays, with no allocation in the search.
import { CYCLE_ROUNDING } from "../../assembly/layout.js";
import type { Sign } from "../game/values.js";

const NODES_PER_PAUSE = 2 ** 18;

const BIT_COUNTS = new Uint8Array(2 ** 15);
for (let i = 1; i < BIT_COUNTS.length; i++) BIT_COUNTS[i] = BIT_COUNTS[i >> 1] + (i & 1);

export function sizeOf(mask: number): number {
  return BIT_COUNTS[mask & 0x7fff] + BIT_COUNTS[mask >> 15];
}

/** A score with room for the rounding of a sum. */
export function widened(score: number): number {
  return score * (score < 0 ? 1 - CYCLE_ROUNDING : 1 + CYCLE_ROUNDING);
}

/** Searches one sub-space at a time. */
export class JsCyclation {
  /** How many coalitions it has looked at. */
  nodes = 0;
  #cutoff = -Infinity;
  #nextPause = NODES_PER_PAUSE;
  /** The depth at which the search has paused, and to which it goes back along the path. 0 while it runs. */
  #pausedAt = 0;
  #unwinding = false;
  #last = 0;
  readonly #sizes = new Int32Array(32);
  /** How many agents this coalition and the later ones of its size take. */
  readonly #group = new Int32Array(32);
  /** The most that the later coalitions can add, and that the earlier ones do. */
  readonly #tail = new Float64Array(32);
  readonly #sums = new Float64Array(32);
  readonly #path = new Int32Array(32);
  /** For each depth, the lowest 0, 1, 2, ... agents of its pool. */
  readonly #lowest = new Int32Array(32 * 32);

  /** `maxima` has the best score of each size. `offer` gets each structure that may beat the cutoff, and returns the cutoff. */
  constructor(
    readonly values: Float64Array,
    readonly sign: Sign,
    readonly maxima: Float64Array,
    readonly offer: (masks: number[]) => number,
  ) {}

  /** There are at least two sizes, in descending order. The largest go last, as in the kernel, since the last costs one look-up. */
  start(given: readonly number[], cutoff: number): void {
    const sizes = [...given.filter((size) => size < given[0]), ...given.filter((size) => size === given[0])];
    this.#cutoff = cutoff;
    this.#last = sizes.length - 2;
    this.#sizes.set(sizes);
    for (let depth = sizes.length - 1, tail = 0; depth >= 0; tail += widened(this.maxima[sizes[depth--]])) {
      this.#tail[depth] = tail;
      this.#group[depth] = sizes[depth] + (sizes[depth] === sizes[depth + 1] ? this.#group[depth + 1] : 0);
    }
  }

  /** Searches on for a millisecond or so. Returns whether the sub-space is finished. */
  advance(): boolean {
    this.#unwinding = false;
    this.#nextPause = this.nodes + NODES_PER_PAUSE;
    this.#descend(0, this.values.length - 1, this.values.length - 1);
    return !this.#unwinding;
  }

  /** Coalitions of one size come in descending order of their highest member, so that no structure repeats. */
  #descend(depth: number, free: number, pool: number): void {
    if (depth === this.#pausedAt) this.#pausedAt = 0;
    if (this.nodes >= this.#nextPause) {
      this.#pausedAt = depth;
      this.#unwinding = true;
      return;
    }
    const size = this.#sizes[depth];
    const group = this.#group[depth];
    const lowest = this.#lowest;
    for (let i = depth * 32, end = i + size, rest = pool; i < end; i++, rest &= rest - 1) lowest[i + 1] = lowest[i] | (rest & -rest);
    if (group === size) return this.#cycle(depth, free, pool, 0, size);
    for (let left = sizeOf(pool); left >= group && !this.#unwinding; left--) {
      const leader = 1 << (31 - Math.clz32(pool));
      pool ^= leader;
      if (this.#pausedAt === 0 || this.#path[depth] >= leader) this.#cycle(depth, free, pool, leader, size - 1);
    }
  }

  /** Tries the leader with every `count` agents of the pool. */
  #cycle(depth: number, free: number, pool: number, leader: number, count: number): void {
    const { values, sign } = this;
    const lowest = this.#lowest;
    const refill = depth * 32 + count;
    const sum = this.#sums[depth];
    const reach = sum + this.#tail[depth];
    let need = -widened(reach - this.#cutoff);
    let nodes = 0;
    for (let others = this.#pausedAt === 0 ? lowest[refill] : this.#path[depth] ^ leader; ; ) {
      const mask = others | leader;
      const score = sign * values[mask];
      nodes++;
      if (score > need || this.#pausedAt > 0) {
        const rest = free ^ mask;
        this.#path[depth] = mask;
        if (depth < this.#last) {
          this.#sums[depth + 1] = sum + widened(score);
          this.#descend(depth + 1, rest, leader === 0 ? rest : pool ^ others);
          if (this.#unwinding) break;
        } else if (sum + widened(score) + widened(sign * values[rest]) > this.#cutoff) {
          this.#cutoff = this.offer([...this.#path.subarray(0, depth + 1), rest]);
        }
        need = -widened(reach - this.#cutoff);
        if (need >= this.maxima[this.#sizes[depth]]) break;
      }
      // Gosper's step within the pool: carry the lowest run of members up, and put the rest of it at the bottom.
      const carried = ((others | ~pool) + (others & -others)) & pool;
      if (carried <= others) break;
      others = carried | lowest[refill - sizeOf(carried)];
    }
    this.nodes += nodes;
  }
}
