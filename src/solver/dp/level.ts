// One level of the DP: the best score of every set whose highest agent is `top`.
//
//   best[top + S] = max over C within S of  score[top + C] + best[S \ C]
//
// Sets are cut into blocks by their higher agents, and a block of the level is the kernel's convolution of each pair of
// blocks that split its higher agents between them.
import * as layout from "../../../assembly/layout.js";
import { countBits } from "../../game/agents.js";
import type { Arena } from "../../wasm/arena.js";
import { Shards, type ShardsRef } from "../../wasm/shards.js";
import { tableKernels } from "../../wasm/table-kernels.js";
import type { Task } from "../../wasm/task.js";
import { type Filter, FilterImage } from "../bounds/filter.js";

const ALIVE = 1;
const DEAD = 2;
/** A thread asks whether to go on after this many splits, which take about a millisecond. */
const SPLITS_PER_SLICE = 1e7;

/** Large blocks save copying. Several of them keep both SIMD lanes, and all threads, at work. */
export function blockBits(top: number, shardBits: number): number {
  return Math.min(shardBits, layout.DP_BITS, top <= 5 ? top : Math.max(top - 5, Math.min(top - 2, 9)));
}

export class Level {
  readonly bits: number;
  readonly blocks: number;
  /** For each block of values, whether any of its coalitions survives the filter. */
  readonly #states: Uint8Array;

  /** The filter is in the slot of `arena`. */
  constructor(
    readonly top: number,
    readonly values: Shards,
    readonly bests: Shards,
    readonly arena: Arena,
  ) {
    this.bits = blockBits(top, Math.min(values.bits, bests.bits));
    this.blocks = 2 ** (top - this.bits);
    this.#states = new Uint8Array(this.blocks);
  }

  /** Computes one block. Yields the splits it has done after each call of the kernel. */
  *compute(block: number): Generator<number, void> {
    const { slotPtr } = this.arena;
    const kernels = tableKernels(this.arena);
    const { bits } = this;
    kernels.dpClear(slotPtr, bits);
    let waiting = -1;
    for (let taken = block; ; taken = (taken - 1) & block) {
      if (this.#states[taken] !== DEAD) {
        if (waiting >= 0) yield this.#combine(block, waiting, taken);
        waiting = waiting < 0 ? taken : -1;
      }
      if (taken === 0) break;
    }
    if (waiting >= 0) yield this.#combine(block, waiting, waiting);
    kernels.dpFinish(slotPtr, bits);
    const first = (1 << this.top) + (block << bits);
    this.bests.arenaOf(first).f64.set(this.arena.doubles(slotPtr + layout.DP_BESTS_IN, 1 << bits), this.bests.ptrOf(first) / 8);
  }

  #combine(block: number, one: number, other: number): number {
    const { slotPtr } = this.arena;
    const kernels = tableKernels(this.arena);
    const { bits } = this;
    const first = 1 << this.top;
    this.#copyIn(this.values, first + (one << bits), first + (other << bits), layout.DP_VALUES_IN);
    const alive = kernels.dpLoadScores(slotPtr, bits, first + (one << bits), first + (other << bits));
    this.#states[one] = alive & 1 ? ALIVE : DEAD;
    this.#states[other] = alive & 2 ? ALIVE : DEAD;
    if (alive === 0) return 32 << bits;
    this.#copyIn(this.bests, (block ^ one) << bits, (block ^ other) << bits, layout.DP_BESTS_IN);
    kernels.dpCombine(slotPtr, bits);
    return 2 * 3 ** bits;
  }

  #copyIn(from: Shards, one: number, other: number, region: number): void {
    const { f64, slotPtr } = this.arena;
    f64.set(from.arenaOf(one).doubles(from.ptrOf(one), 1 << this.bits), (slotPtr + region) / 8);
    f64.set(from.arenaOf(other).doubles(from.ptrOf(other), 1 << this.bits), (slotPtr + region + layout.DP_BLOCK_BYTES) / 8);
  }
}

/** A chunk is a block. Posts the splits that the finished ones stand for. */
export const levelTask: Task<{ top: number; filter: Filter; values: ShardsRef; bests: ShardsRef }, void, number> = {
  name: "dp",
  async run({ top, filter, values, bests }, context) {
    const bestShards = Shards.open(bests, context);
    const level = new Level(top, Shards.open(values, context), bestShards, bestShards.arenas[0]);
    new FilterImage(filter).writeTo(level.arena);
    // The dearest blocks go first, so that no thread is left with one at the end.
    const order = Array.from({ length: level.blocks }, (_, block) => block).sort((a, b) => countBits(b) - countBits(a));
    let sinceAsked = 0;
    let unreported = 0;
    for (let chunkIndex: number; (chunkIndex = context.nextChunk()) < order.length; ) {
      for (const splits of level.compute(order[chunkIndex])) {
        if ((sinceAsked += splits) < SPLITS_PER_SLICE) continue;
        sinceAsked = 0;
        if (!(await context.proceed())) return;
      }
      unreported += 2 ** countBits(order[chunkIndex]) * 3 ** level.bits;
      sinceAsked += 32 << level.bits;
      if (unreported < 10 * SPLITS_PER_SLICE) continue;
      context.post(unreported);
      unreported = 0;
    }
  },
};
