// One thread's side of the exact search. A subproblem is the coalitions whose last item is a given head, with a few more
// items decided. Where one gains, the head's price is raised by that much, which restores the premise of the later heads.
// A thread may miss another's raise: lower prices only make its conclusions stronger.
import * as layout from "../../../../assembly/graph/layout.js";
import type { Arena } from "../../../wasm/arena.js";
import type { Task } from "../../../wasm/task.js";
import { graphKernels } from "../kernels.js";
import { rowBytes } from "../regions.js";
import type { Prices } from "./master.js";
import { HITS_BYTES, type WorkspaceRef } from "./workspace.js";

export interface Subproblem {
  head: number;
  /** For the first items that the search would decide, whether each is chosen. */
  decided: boolean[];
}

/** Nested prices, or dolls with the most that any set of items gains, where that is known. */
export type Method = { nested: true } | { nested: false; doll: number | undefined };

export interface ExactOrder {
  ref: WorkspaceRef;
  prices: Prices;
  /** Ascending by head. */
  subproblems: Subproblem[];
  method: Method;
  /** Asks for every coalition with less slack than this, under prices that are proven, and raises none. */
  list: { slack: number; connected: boolean } | undefined;
  /** A thread stops after this much work, once it has raised prices by this much, or with this many numbers in its stream. */
  most: { work: number; raise: number; found: number };
}

export interface ExactOutput {
  /** The indices of the subproblems that were finished, and of the one that was begun and left. */
  finished: number[];
  left: number | undefined;
  prices: Float64Array;
  found: Uint16Array[];
  work: number;
}

const SLICE = 2 ** 18;
/** Rough nanoseconds for a unit of the kernels' work. */
const UNIT_WORK = 2;

class KernelSearch {
  readonly prices: Int32Array;
  readonly #matrix: Int32Array;
  readonly #ups: Int32Array;
  readonly #hitsPtr: number;
  /** `ups` counts the items before this one. */
  #counted = 0;

  constructor(
    readonly order: ExactOrder,
    readonly arena: Arena,
    thread: number,
  ) {
    const { ref: { at, scratch, items, minSize, maxSize, capped, bySize }, prices, method, list } = order;
    const { i32 } = arena;
    const kernels = graphKernels(arena);
    const view = at.scratch + thread * scratch.bytes;
    const width = rowBytes(items) / 4;
    const row = (ptr: number): Int32Array => i32.subarray(ptr / 4, ptr / 4 + width);
    i32[(view + layout.VIEW_STRIDE) / 4] = 4 * width;
    i32[(view + layout.VIEW_MATRIX) / 4] = at.matrix;
    const [ownPrices, sizes, names] = [0, 1, 2].map((index) => row(view + layout.VIEW_HEADER + 4 * index * width));
    (this.prices = ownPrices.fill(0)).set(prices.items);
    sizes.set(row(at.sizes));
    names.forEach((_, item) => (names[item] = item));
    this.#matrix = i32.subarray(at.matrix / 4);
    this.#ups = row(view + scratch.ups).fill(0);
    this.#hitsPtr = view + scratch.hits;
    kernels.describeExact(view, view + scratch.stack, this.#hitsPtr, HITS_BYTES, minSize, maxSize, list !== undefined);
    if (!method.nested) kernels.describeDolls(bySize ? at.halves : 0, capped, method.doll !== undefined, method.doll ?? 0, prices.charge, list?.connected ?? false);
  }

  start({ head, decided }: Subproblem): void {
    const kernels = graphKernels(this.arena);
    const { ref: { at }, prices, method, list } = this.order;
    kernels.setExactBest(prices.charge - (list?.slack ?? 0));
    if (method.nested) {
      kernels.startNested(head, at.nested, at.levels);
      return decided.forEach((chosen) => kernels.decideNested(chosen));
    }
    const ups = this.#ups;
    const width = ups.length;
    for (; this.#counted < head; this.#counted++) {
      for (let item = 0, from = this.#counted * width; item < width; item++) ups[item] += Math.max(0, this.#matrix[from + item]);
    }
    kernels.startDolls(head, ups.byteOffset);
    if (decided.length === 0) return;
    const weights = this.#matrix.subarray(head * width, head * width + head);
    const strongest = [...weights.keys()].sort((a, b) => weights[b] - weights[a] || b - a);
    decided.forEach((chosen, rank) => kernels.decideDolls(strongest[rank], chosen));
  }

  /** Searches for a fraction of a millisecond. */
  step(): { done: boolean; work: number; hits: Uint16Array; gain: number } {
    const { memory } = this.arena;
    const kernels = graphKernels(this.arena);
    const { ref, prices, method, list } = this.order;
    const units = method.nested ? kernels.runNested(SLICE) : kernels.runDolls(SLICE);
    const hits = new Uint16Array(memory.buffer, this.#hitsPtr, kernels.takeExactHits() / 2).slice();
    return { done: units > 0, work: UNIT_WORK * (Math.abs(units) + ref.items), hits, gain: list ? 0 : kernels.exactBest() - prices.charge };
  }
}

export const exactTask: Task<ExactOrder, ExactOutput> = {
  name: "exact-pricing",
  async run(order, context) {
    const { ref, prices, subproblems, most } = order;
    const search = new KernelSearch(order, context.open(ref.memory), context.index);
    const [finished, found]: [number[], Uint16Array[]] = [[], []];
    let [work, raised, held, pauseAt] = [0, 0, 0, 0];
    let left: number | undefined;
    const spent = (): boolean => work > most.work || raised > most.raise || held > most.found;
    for (let index: number; left === undefined && !spent() && (index = context.nextChunk()) < subproblems.length; ) {
      const { head } = subproblems[index];
      search.start(subproblems[index]);
      let gain = 0;
      for (let done = false; !done && left === undefined; ) {
        const step = search.step();
        [done, work, held, raised, gain] = [step.done, work + step.work, held + step.hits.length, raised + step.gain - gain, step.gain];
        if (step.hits.length > 0) found.push(step.hits);
        if (!done && spent()) left = index;
        if (work < pauseAt) continue;
        pauseAt = work + 2 * SLICE;
        if (!(await context.proceed())) left = index;
      }
      if (left === undefined) finished.push(index);
      if ((search.prices[head] += gain) > 2 * layout.MAX_PRICES) break;
    }
    return { finished, left, prices: Float64Array.from(search.prices.subarray(0, prices.items.length)), found, work };
  },
};
