// Lays out the records of a pass for the search kernel: in order, with the knapsack table of each level of that order.
import * as layout from "../../../../assembly/layout.js";
import { Arena, DATA_PTR } from "../../../wasm/arena.js";
import { SizeKnapsack } from "../../bounds/size-knapsack.js";
import type { Pass } from "../prices/pass.js";
import { ascending, HIGH, LOW, RECORD, SCORE, sizeAt, SLACK } from "../scans/records.js";

/** Each level of the order starts this many times as far along as the one before. */
const LEVEL_RATIO = 1.15;
export const MAX_MEMO_BITS = 20;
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

/** The records that may be in a structure above `floor`, then one for each agent that may stay unassigned. */
function select(pass: Pass, floor: number): { records: Float64Array; listed: number } {
  const limits = pass.limitsFor(floor);
  const leftOut = pass.unassigned ? pass.filter.prices : [];
  const records = new Float64Array(pass.records.length + leftOut.length * RECORD);
  let end = 0;
  for (let at = 0; at < pass.records.length; at += RECORD) {
    if (pass.records[at + SLACK] >= limits[sizeAt(pass.records, at)]) continue;
    for (let i = 0; i < RECORD; i++) records[end++] = pass.records[at + i];
  }
  const listed = end / RECORD;
  leftOut.forEach((price, agent) => {
    records[end + (agent < 32 ? LOW : HIGH)] = 2 ** (agent % 32);
    records[end + SLACK] = price;
    end += RECORD;
  });
  return { records: records.subarray(0, end), listed };
}

export class Candidates {
  readonly ref: CandidatesRef;
  readonly arena: Arena;
  /** The first budget's width: a slack above the least that few combinations of candidates stay within. */
  readonly firstWidth: number;
  readonly #order: Uint32Array;
  readonly #listed: number;

  /**
   * `reach` is the least slack of the coalitions that the search may look up. A thread has room for `depth` lists that
   * are as long as the whole one. Call `release` once no thread searches them.
   */
  constructor(pass: Pass, reach: readonly number[], floor: number, mostThreads: number, depth: number) {
    const { agents, knapsack, filter } = pass;
    const { records, listed } = select(pass, floor);
    const count = records.length / RECORD;
    const leastPrice = Math.min(...filter.prices);
    const excess = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      const size = sizeAt(records, i * RECORD);
      excess[i] = (records[i * RECORD + SLACK] - (i < listed ? pass.least[size] : leastPrice)) / size;
    }
    const order = (this.#order = ascending(excess));
    this.#listed = listed;
    // The basis of the LP has about as many coalitions as agents, with no slack but rounding.
    const firstPositive = order.findIndex((i) => excess[i] > 0);
    this.firstWidth = firstPositive < 0 ? 0 : (agents / 4) * excess[order[Math.min(count - 1, firstPositive + agents)]];

    const starts = [0];
    for (let start = agents >> 1; start < count; start = Math.ceil(start * LEVEL_RATIO) + 1) if (start > 0) starts.push(start);
    const levelBytes = knapsack.entries.byteLength;
    const listBytes = 16 * Math.ceil(count / 4) + LIST_PADDING;
    const ownListsBytes = depth * listBytes;
    const memoBits = Math.max(10, Math.min(MAX_MEMO_BITS, agents - 2, MAX_MEMO_BITS + 1 - Math.ceil(Math.log2(mostThreads))));
    const memoBytes = layout.MEMO_BYTES * 2 ** memoBits;
    const threads = Math.max(1, Math.min(mostThreads, Math.floor(MAX_THREADS_BYTES / (2 * ownListsBytes + memoBytes))));
    const candidatesPtr = DATA_PTR + 64;
    const needPtr = candidatesPtr + count * layout.CANDIDATE_BYTES;
    const splitOffset = (starts.length + 1) * levelBytes;
    const listPtr = needPtr + 2 * splitOffset;
    const pointerOffset = listBytes + threads * ownListsBytes;
    const memoPtr = listPtr + 2 * pointerOffset;
    const { f64, u32, memory } = (this.arena = Arena.borrow(memoPtr + threads * memoBytes - DATA_PTR));
    const rowStep = 8 * knapsack.step;
    this.ref = {
      memory, count, cutoffPtr: DATA_PTR, candidatesPtr, needPtr, splitOffset, unlistedLevel: splitOffset - levelBytes, rowStep,
      topRow: levelBytes - 8 * knapsack.width, listPtr, ownListsPtr: listPtr + listBytes, ownListsBytes, pointerOffset, memoPtr, memoBits, threads,
    };

    // From the last level to the first, so that `least` always covers a level and all that follow it.
    const least = [...reach];
    let leastLeftOut = Infinity;
    for (let level = starts.length, end = count; level >= 0; level--) {
      for (const start = starts[level] ?? count; end > start; ) {
        const i = order[--end];
        const at = i * RECORD;
        const size = sizeAt(records, at);
        const slack = records[at + SLACK];
        const ptr = candidatesPtr + end * layout.CANDIDATE_BYTES;
        f64[(ptr + layout.CANDIDATE_DENSITIES) / 8] = slack / size;
        f64[(ptr + layout.CANDIDATE_DENSITIES) / 8 + 1] = excess[i];
        u32[(ptr + layout.CANDIDATE_MASK) / 4] = u32[listPtr / 4 + end] = records[at + LOW];
        u32[(ptr + layout.CANDIDATE_MASK) / 4 + 1] = records[at + HIGH];
        f64[(ptr + layout.CANDIDATE_SLACK) / 8] = slack;
        f64[(ptr + layout.CANDIDATE_SCORE) / 8] = records[at + SCORE];
        u32[(ptr + layout.CANDIDATE_LEVEL) / 4] = level * levelBytes;
        u32[(ptr + layout.CANDIDATE_STEP) / 4] = i < listed ? rowStep : 0;
        u32[(listPtr + pointerOffset) / 4 + end] = ptr;
        if (i >= listed) leastLeftOut = Math.min(leastLeftOut, slack);
        else if (slack < least[size]) least[size] = slack;
      }
      // The excess densities are measured from the least slacks of the whole pass, so level 0 has to be too.
      const table = level === 0 ? knapsack : new SizeKnapsack(least, filter.rules, leastLeftOut);
      f64.set(table.entries, (needPtr + level * levelBytes) / 8);
      f64.set(table.split(reach), (needPtr + splitOffset + level * levelBytes) / 8);
    }
  }

  /** The positions in the order of the candidates that only stand for an agent left unassigned. */
  get placeholders(): number[] {
    const positions: number[] = [];
    if (this.#listed < this.#order.length) this.#order.forEach((i, position) => i >= this.#listed && positions.push(position));
    return positions;
  }

  release(): void {
    this.arena.recycle();
  }
}
