// Lays out the records of a pass for the search kernel: in order, with the knapsack table of each level of that order.
import * as layout from "../../../../assembly/layout.js";
import { Arena, DATA_PTR } from "../../../wasm/arena.js";
import { tableKernels } from "../../../wasm/table-kernels.js";
import { describeKnapsack } from "../../bounds/size-knapsack.js";
import type { Pass } from "../prices/pass.js";
import { withSorted, writeBySize } from "../scans/record-kernels.js";
import { HIGH, LOW, RECORD, SCORE, SLACK } from "../scans/records.js";

/** Each level of the order starts this many times as far along as the one before. */
const LEVEL_RATIO = 1.15;
const MAX_MEMO_BITS = 20;
/** The lists and memos of all threads together stay within this. */
const MAX_THREADS_BYTES = 2 ** 30;
/** The filter reads this far past the end of a list. */
const LIST_PADDING = 64;

/** Where everything lies in the arena. All pointers and offsets are in bytes. */
export interface CandidatesRef {
  memory: WebAssembly.Memory;
  count: number;
  /** An f64: the run's cutoff, which the calling thread keeps up to date. */
  cutoffPtr: number;
  candidatesPtr: number;
  needPtr: number;
  splitOffset: number;
  unlistedLevel: number;
  rowStep: number;
  topRow: number;
  /** The whole list, then each thread's own lists. */
  listPtr: number;
  ownListsPtr: number;
  ownListsBytes: number;
  pointerOffset: number;
  memoPtr: number;
  memoBits: number;
  /** How many threads there is room for. */
  threads: number;
}

/** The records, and after them one for each agent that may stay unassigned, which has a score of NaN. */
function withPlaceholders({ records, filter: { prices } }: Pass): Float64Array {
  const all = new Float64Array(records.length + prices.length * RECORD);
  all.set(records);
  prices.forEach((price, agent) => {
    const at = records.length + agent * RECORD;
    all[at + (agent < 32 ? LOW : HIGH)] = 2 ** (agent % 32);
    all[at + SCORE] = NaN;
    all[at + SLACK] = price;
  });
  return all;
}

export class Candidates {
  readonly ref: CandidatesRef;
  readonly arena: Arena;
  /** The first budget's width: a slack above the least that few combinations of candidates stay within. */
  readonly firstWidth: number;
  /** The positions in the order of the candidates that only stand for an agent left unassigned. */
  readonly placeholders: number[] = [];

  /**
   * The candidates are the records that may be in a structure above `floor`. `reach` is the least slack of the coalitions that the search
   * may look up. A thread has room for `depth` lists that are as long as the whole one. Call `release` once no thread searches them.
   */
  static layOut(pass: Pass, reach: readonly number[], floor: number, mostThreads: number, depth: number): Candidates {
    const { unassigned, least, filter } = pass;
    const limits = pass.limitsFor(floor);
    const order = unassigned ? { bases: least.with(1, Math.min(least[1], ...filter.prices)), limits: limits.with(1, Infinity) } : { bases: least, limits };
    return withSorted(unassigned ? withPlaceholders(pass) : pass.records, { ...order, perMember: true }, (sorted) => new Candidates(pass, sorted, reach, mostThreads, depth));
  }

  private constructor(pass: Pass, records: Float64Array, reach: readonly number[], mostThreads: number, depth: number) {
    const { agents, knapsack, filter } = pass;
    const count = records.length / RECORD;
    const starts = [0];
    for (let start = agents >> 1; start < count; start = Math.ceil(start * LEVEL_RATIO) + 1) if (start > 0) starts.push(start);
    const levelBytes = knapsack.entries.byteLength;
    const listBytes = 16 * Math.ceil(count / 4) + LIST_PADDING;
    const ownListsBytes = depth * listBytes;
    const memoBits = Math.max(10, Math.min(MAX_MEMO_BITS, agents - 2, MAX_MEMO_BITS + 1 - Math.ceil(Math.log2(mostThreads))));
    const memoBytes = layout.MEMO_BYTES * 2 ** memoBits;
    const threads = Math.max(1, Math.min(mostThreads, Math.floor(MAX_THREADS_BYTES / (2 * ownListsBytes + memoBytes))));
    const memoPtr = DATA_PTR + 64;
    // The records lie where the memos will.
    const candidatesPtr = memoPtr + Math.max(threads * memoBytes, records.byteLength);
    const needPtr = candidatesPtr + count * layout.CANDIDATE_BYTES;
    const splitOffset = (starts.length + 1) * levelBytes;
    const listPtr = needPtr + 2 * splitOffset;
    const pointerOffset = listBytes + threads * ownListsBytes;
    const arena = (this.arena = Arena.borrow(listPtr + 2 * pointerOffset - DATA_PTR));
    this.ref = {
      memory: arena.memory, count, cutoffPtr: DATA_PTR, candidatesPtr, needPtr, splitOffset, unlistedLevel: splitOffset - levelBytes, rowStep: 8 * knapsack.step,
      topRow: levelBytes - 8 * knapsack.width, listPtr, ownListsPtr: listPtr + listBytes, ownListsBytes, pointerOffset, memoPtr, memoBits, threads,
    };

    arena.f64.set(records, memoPtr / 8);
    writeBySize(arena, layout.FILTER_LIMITS, reach);
    writeBySize(arena, layout.RECORDS_LEAST, reach.with(0, Infinity));
    writeBySize(arena, layout.RECORDS_BY_SIZE, pass.least.with(0, pass.unassigned ? Math.min(...filter.prices) : Infinity));
    describeKnapsack(arena, agents, filter.rules);
    const { layOutLevel } = tableKernels(arena);
    for (let level = starts.length; level >= 0; level--) {
      layOutLevel(arena.slotPtr, memoPtr, starts[level] ?? count, starts[level + 1] ?? count, level, candidatesPtr, listPtr, pointerOffset, needPtr, splitOffset);
    }
    for (let i = 0; pass.unassigned && i < count; i++) if (Number.isNaN(records[i * RECORD + SCORE])) this.placeholders.push(i);

    // The basis of the LP has about as many coalitions as agents, with no slack but rounding.
    const excessOf = (i: number): number => arena.f64[(candidatesPtr + i * layout.CANDIDATE_BYTES + layout.CANDIDATE_DENSITIES) / 8 + 1];
    let firstPositive = 0;
    while (firstPositive < count && !(excessOf(firstPositive) > 0)) firstPositive++;
    this.firstWidth = firstPositive === count ? 0 : (agents / 4) * excessOf(Math.min(count - 1, firstPositive + agents));
  }

  release(): void {
    this.arena.recycle();
  }
}
