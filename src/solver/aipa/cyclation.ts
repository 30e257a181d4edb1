// The host's side of the cyclation kernel.
import {
  CYCLE_LEVELS, CYCLE_LEVEL_BYTES, CYCLE_NODES, CYCLE_STATE_BYTES, LEVEL_MASK, LEVEL_MOST, LEVEL_SIZE, SCRATCH,
} from "../../../assembly/layout.js";
import type { Sign } from "../../game/values.js";
import { type Arena, DATA_PTR } from "../../wasm/arena.js";
import { unsetHooks } from "../../wasm/kernels.js";
import type { Shards } from "../../wasm/shards.js";
import { aipaKernels } from "./kernels.js";
import type { Sizes } from "./partitions.js";

/** Coalitions for one call: a few milliseconds, even where each misses the cache. */
const DIRECT_BUDGET = 2 ** 18;
const HOOKED_BUDGET = 2 ** 16;

/** One thread's walk through one sub-space after another. */
export class Cyclation {
  /** How many coalitions it has looked at. */
  nodes = 0;
  readonly #arena: Arena;
  readonly #scratchPtr: number;
  #coalitions = 0;

  /** `maxima` holds the best score of each size. Infinite ones turn branch and bound off. */
  constructor(
    readonly table: Shards,
    readonly sign: Sign,
    readonly maxima: readonly number[],
  ) {
    this.#arena = table.arenas[0];
    this.#scratchPtr = this.#arena.slotPtr + SCRATCH;
    aipaKernels(this.#arena).listSubsets(this.#scratchPtr, table.agents);
  }

  /** Large coalitions prune best, so they go first, except the largest: the last coalition costs no enumeration. */
  start(sizes: Sizes, part = 0, parts = 1): void {
    const { f64, i32 } = this.#arena;
    const kernels = aipaKernels(this.#arena);
    const largest = sizes.lastIndexOf(sizes[0]) + 1;
    this.#coalitions = sizes.length;
    for (let depth = 0; depth < sizes.length; depth++) {
      const size = sizes[(depth + largest) % sizes.length];
      i32[(this.#levelPtr(depth) + LEVEL_SIZE) / 4] = size;
      f64[(this.#levelPtr(depth) + LEVEL_MOST) / 8] = this.maxima[size];
    }
    kernels.startCyclation(this.#scratchPtr, this.table.agents, sizes.length, part, parts);
  }

  /** Returns CYCLE_DONE, CYCLE_PAUSED or CYCLE_FOUND. */
  advance(cutoff: number): number {
    const { table } = this;
    const { hooks, i32 } = this.#arena;
    const kernels = aipaKernels(this.#arena);
    const direct = table.arenas.length === 1;
    if (!direct) hooks.value = (mask) => table.get(mask);
    const outcome = kernels.cyclate(this.#scratchPtr, direct ? DATA_PTR : 0, this.sign, cutoff, direct ? DIRECT_BUDGET : HOOKED_BUDGET);
    // The hook would keep the other shards alive.
    if (!direct) Object.assign(hooks, unsetHooks());
    this.nodes += i32[(this.#scratchPtr + CYCLE_NODES) / 4];
    return outcome;
  }

  /** The structure just found. */
  get masks(): number[] {
    return Array.from({ length: this.#coalitions }, (_, depth) => this.#arena.i32[(this.#levelPtr(depth) + LEVEL_MASK) / 4]);
  }

  /** Call it before an `await`, and what it returns straight after: another solve of the table may use the scratch. */
  suspend(): () => void {
    const { i32 } = this.#arena;
    const kernels = aipaKernels(this.#arena);
    const state = i32.slice(this.#scratchPtr / 4, (this.#scratchPtr + CYCLE_STATE_BYTES) / 4);
    return () => {
      i32.set(state, this.#scratchPtr / 4);
      kernels.listSubsets(this.#scratchPtr, this.table.agents);
    };
  }

  #levelPtr(depth: number): number {
    return this.#scratchPtr + CYCLE_LEVELS + depth * CYCLE_LEVEL_BYTES;
  }
}
