// One round of the search, on threads: every structure that scores more than a floor is found, unless effort runs out.
import * as layout from "../../../../assembly/layout.js";
import type { Arena } from "../../../wasm/arena.js";
import { loadDouble, storeDouble } from "../../../wasm/atomic.js";
import { tableKernels } from "../../../wasm/table-kernels.js";
import type { TaskContext, Task } from "../../../wasm/task.js";
import { type Filter, FilterImage } from "../../bounds/filter.js";
import { chargeOf } from "../../bounds/rounding-cuts.js";
import { type Part, Ranking } from "../../run/ranking.js";
import { lookupCost, openValues, type Values } from "../forms/catalog.js";
import { budgetFor, type Ledger } from "../prices/pass.js";
import { membersOfWords } from "../scans/records.js";
import type { CandidatesRef } from "./candidates.js";

export interface Round {
  candidates: CandidatesRef;
  placeholders: number[];
  /** The limits are the candidates' reach. */
  filter: Filter;
  ledger: Ledger;
  values: Values | undefined;
  /** The most agents to split by enumeration, where the candidates do not reach. With 0, such splits are passed over. */
  enumerate: number;
  /** Coalitions that every structure of this round has. The search is for the other agents. */
  kept: Part[];
  floor: number;
  top: number;
  grain: number;
  /** The work, in rough nanoseconds, after which a thread gives up. */
  effort: number;
  threads: number;
}

/** By the state in which the kernel was left. */
const ENDS = ["unfinished", "unfinished", "done", "out-of-room", "short"] as const;

export interface Outcome {
  end: (typeof ENDS)[number];
  work: number;
  nodes: number;
  /** How many chunks of the shared top of the tree the thread walked past. */
  chunks: number;
}

const SLICE = 2 ** 19;
/** The work that the host's look at one structure stands for, and ranking it. */
const FOUND_WORK = 300;
const RANKING_WORK = 5000;
const CHUNKS_PER_THREAD = 48;
/** The memo grows with the work done, so that touching its memory takes a small part of that. */
const FIRST_MEMO_BITS = 10;
const WORK_PER_MEMO_ENTRY = 256;

/** The cutoff is read and written whole, so that no thread sees half of an update. */
export function shareCutoff({ memory, cutoffPtr }: CandidatesRef, cutoff: number): void {
  storeDouble(new BigInt64Array(memory.buffer, cutoffPtr, 1), cutoff);
}

/** The structure that the kernel has just found, if it scores more than the cutoff. */
function readPath(arena: Arena, { candidates, placeholders, filter, kept }: Round, cutoff: number): Part[] | undefined {
  const { u32, i32, f64, hooks } = arena;
  const parts: { low: number; high: number; value: number }[] = [];
  let score = kept.reduce((sum, { value }) => sum + filter.sign * value, 0);
  let magnitude = kept.reduce((sum, { value }) => sum + Math.abs(value), 0);
  for (let step = tableKernels(arena).searchDepth() - 1; step >= 0; step--) {
    const ptr = arena.slotPtr + layout.SEARCH_PATH + step * layout.PATH_BYTES;
    const [low, high, choice] = [u32[ptr / 4], u32[ptr / 4 + 1], i32[(ptr + layout.PATH_CHOICE) / 4]];
    if (placeholders.includes(choice)) continue;
    const scorePtr = candidates.candidatesPtr + choice * layout.CANDIDATE_BYTES + layout.CANDIDATE_SCORE;
    const value = choice < 0 ? hooks.value(low + 2 ** 32 * high) : filter.sign * f64[scorePtr / 8];
    parts.push({ low, high, value });
    score += filter.sign * value;
    magnitude += Math.abs(value);
  }
  // The ranking sums in another order, so it has the last word on a close call.
  if (score + 64 * Number.EPSILON * magnitude <= cutoff) return undefined;
  return [...kept, ...parts.map(({ low, high, value }) => ({ members: membersOfWords(low, high), value }))];
}

/** The mask of the agents outside the kept coalitions, and the slack of those coalitions with what they forfeit of the cuts. */
function leftOver({ filter: { prices, cuts = [], sign }, kept }: Round): { words: Int32Array; spent: number } {
  const words = new Int32Array(2);
  let spent = 0;
  for (const agent of [...prices.keys(), ...kept.flatMap(({ members }) => members)]) words[agent >> 5] ^= 1 << agent;
  for (const { members, value } of kept) spent += members.reduce((sum, agent) => sum + prices[agent], 0) - sign * value;
  spent += chargeOf(cuts, [...prices.keys()]) - chargeOf(cuts, membersOfWords(words[0] >>> 0, words[1] >>> 0));
  return { words, spent };
}

async function searchOnThread(round: Round, context: TaskContext<Part[]>): Promise<Outcome> {
  const { candidates: at, filter, ledger, threads } = round;
  const arena = context.open(at.memory);
  const { hooks } = arena;
  const kernels = tableKernels(arena);
  const unset = { ...hooks };
  new FilterImage(filter).writeTo(arena);
  if (round.values) hooks.value = await openValues(round.values, arena, context);
  hooks.nextChunk = () => context.nextChunk();

  // The memo keeps one way to reach each set of agents, which runners-up cannot do with.
  let memoBits = round.top > 1 ? 0 : Math.min(at.memoBits, FIRST_MEMO_BITS);
  const ownListsPtr = at.ownListsPtr + context.index * at.ownListsBytes;
  const memoPtr = at.memoPtr + context.index * layout.MEMO_BYTES * 2 ** at.memoBits;
  kernels.describeCandidates(at.candidatesPtr, at.pointerOffset, at.needPtr, at.splitOffset, at.unlistedLevel, at.rowStep);
  kernels.startMemo(memoPtr, memoBits, filter.rules.minCoalitions);
  kernels.describeThread(arena.slotPtr, ownListsPtr + at.ownListsBytes, threads > 1 ? CHUNKS_PER_THREAD * threads : 0, round.enumerate, lookupCost(round.values));
  const { words, spent } = leftOver(round);
  kernels.startSearch(words[0], words[1], spent, at.topRow - round.kept.length * at.rowStep, at.listPtr, at.listPtr + 4 * at.count, ownListsPtr, budgetFor(ledger, round.floor));

  const shared = new BigInt64Array(at.memory.buffer, at.cutoffPtr, 1);
  const ranking = new Ranking(round.top, filter.sign);
  let state = layout.SEARCH_PAUSED;
  let work = 0;
  try {
    for (let pauseAt = SLICE; work < round.effort && (state === layout.SEARCH_PAUSED || state === layout.SEARCH_FOUND); ) {
      if (work >= pauseAt) {
        if (!(await context.proceed())) break;
        pauseAt = work + SLICE;
        for (; memoBits > 0 && memoBits < at.memoBits && WORK_PER_MEMO_ENTRY * 2 ** memoBits < work; memoBits++) kernels.doubleMemo();
      }
      const cutoff = Math.max(loadDouble(shared), ranking.cutoff(round.grain));
      const allowance = Math.ceil(Math.min(pauseAt, round.effort) - work);
      state = kernels.search(budgetFor(ledger, Math.max(round.floor, cutoff)), allowance);
      work += allowance - kernels.searchWorkLeft();
      if (state !== layout.SEARCH_FOUND) continue;
      work += FOUND_WORK;
      const parts = readPath(arena, round, cutoff);
      if (!parts) continue;
      work += RANKING_WORK;
      if (ranking.add(parts)) context.post(parts);
    }
  } finally {
    // The instance outlives the solve, and must not keep its table alive.
    Object.assign(hooks, unset);
  }
  return { end: ENDS[state], work, nodes: kernels.searchNodes(), chunks: kernels.searchChunks() };
}

export const searchTask: Task<Round, Outcome, Part[]> = { name: "search", run: searchOnThread };
