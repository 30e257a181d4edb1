// The input scan: one pass that checks the values, sums up each size, and searches levels 1, 2 and n.
import {
  SCRATCH, SURVEY_BITS, SURVEY_COPY, TALLIES, TALLY_BYTES, TALLY_LEAST, TALLY_MIRROR, TALLY_MOST, TALLY_PAIR, TALLY_PAIR_AT,
  TALLY_SUM,
} from "../../../assembly/layout.js";
import { binomial } from "../../dcvc/lists.js";
import { membersOf } from "../../game/agents.js";
import type { Game } from "../../game/game.js";
import { badValue, isValidValue, MAX_SCORE, type Sign } from "../../game/values.js";
import { runChunks } from "../../wasm/job.js";
import { Shards, type ShardsRef } from "../../wasm/shards.js";
import type { Task } from "../../wasm/task.js";
import { watchTable } from "../run/overflow.js";
import type { Run } from "../run/run.js";
import { loadTable } from "../values/table.js";
import { aipaKernels } from "./kernels.js";

/** The scores of the coalitions of one size. */
interface Tally {
  most: number;
  least: number;
  sum: number;
  /** The best split in two that was seen from a part of this size, and that part. */
  pair: number;
  part: number;
}

export interface Survey {
  table: Shards;
  /** By size. */
  tallies: (Tally & { mean: number })[];
}

function emptyTallies(agents: number): Tally[] {
  return Array.from({ length: agents + 1 }, () => ({ most: -Infinity, least: Infinity, sum: 0, pair: -Infinity, part: 0 }));
}

function merge(into: Tally, { most, least, sum, pair, part }: Tally): void {
  into.most = Math.max(into.most, most);
  into.least = Math.min(into.least, least);
  into.sum += sum;
  if (pair > into.pair) Object.assign(into, { pair, part });
}

/** Tallies the coalitions from `first` on, and their complements. */
function surveyBlock(table: Shards, first: number, bits: number, sign: Sign, tallies: Tally[]): void {
  const count = 2 ** bits;
  const mirror = 2 ** table.agents - count - first;
  const arena = table.arenaOf(first);
  const { f64 } = arena;
  const scratchPtr = arena.slotPtr + SCRATCH;
  let mirrorPtr = table.ptrOf(mirror);
  if (table.arenaOf(mirror) !== arena) {
    f64.set(table.arenaOf(mirror).doubles(mirrorPtr, count), (scratchPtr + SURVEY_COPY) / 8);
    mirrorPtr = scratchPtr + SURVEY_COPY;
  }
  aipaKernels(arena).surveyBlock(scratchPtr, table.ptrOf(first), mirrorPtr, count, sign);
  const shared = membersOf(first).length;
  for (let members = 0; members < bits; members++) {
    for (const lane of [0, 1]) {
      const at = (field: number): number => f64[(scratchPtr + TALLIES + members * TALLY_BYTES + field) / 8 + lane];
      const read = (side: number, pair: number, part: number): Tally => {
        return { most: at(side + TALLY_MOST), least: at(side + TALLY_LEAST), sum: at(side + TALLY_SUM), pair, part };
      };
      const size = shared + members + lane;
      merge(tallies[size], read(0, at(TALLY_PAIR), first + at(TALLY_PAIR_AT) + lane));
      // With one agent, the block is its own mirror.
      if (mirror !== first) merge(tallies[table.agents - size], read(TALLY_MIRROR, -Infinity, 0));
    }
  }
}

function findBadMask(table: Shards, first: number, count: number, sign: Sign): number | undefined {
  for (let mask = first; mask < first + count; mask++) {
    const bad = [mask, 2 ** table.agents - 1 - mask].find((either) => either > 0 && !isValidValue(table.get(either), sign));
    if (bad) return bad;
  }
}

type Report = { fraction: number } | { badMask: number };

function chunkBits({ agents, bits }: Shards): number {
  return Math.max(1, Math.min(SURVEY_BITS, bits, agents - 1));
}

/** A thread returns its tallies. */
export const surveyTask: Task<{ ref: ShardsRef; sign: Sign }, Tally[], Report> = {
  name: "survey",
  async run({ ref, sign }, context) {
    const table = Shards.open(ref, context);
    const tallies = emptyTallies(table.agents);
    const half = 2 ** (table.agents - 1);
    const bits = chunkBits(table);
    for (let first: number; (first = context.nextChunk() * 2 ** bits) < half; ) {
      if (!(await context.proceed())) break;
      surveyBlock(table, first, bits, sign, tallies);
      if (tallies.some(({ most, sum }, size) => size > 0 && (most > MAX_SCORE || Number.isNaN(sum)))) {
        context.post({ badMask: findBadMask(table, first, 2 ** bits, sign)! });
        break;
      }
      if (context.index === 0) context.post({ fraction: first / half });
    }
    return tallies;
  },
};

/** Loads and scans the values. Resolves with null if the run stopped first. */
export async function surveyGame(game: Game, run: Run): Promise<Survey | null> {
  const table = await loadTable(game, run);
  if (!table) return null;
  const { sign } = run;
  run.enter("scanning");
  const outputs = await runChunks(surveyTask, { ref: table.ref, sign }, {
    chunks: Math.ceil(2 ** (game.agents - 1 - chunkBits(table))),
    threads: run.threadsFor(2 ** game.agents),
    stopped: () => run.stopped(),
    onMessage(report) {
      if ("fraction" in report) return run.advance(report.fraction);
      throw badValue(table.get(report.badMask), membersOf(report.badMask), game.names, sign);
    },
  });
  if (!outputs) return null;
  const tallies = emptyTallies(game.agents);
  for (const output of outputs) output.forEach((tally, size) => merge(tallies[size], tally));
  run.count("passes");
  watchTable(run, table);
  return { table, tallies: tallies.map((tally, size) => ({ ...tally, mean: tally.sum / Number(binomial(game.agents, size)) })) };
}

/** Whether the scan has searched this sub-space. */
export function isSurveyed(sizes: readonly number[]): boolean {
  return sizes.length <= 2 || sizes[0] === 1;
}

/** The best structure of such a sub-space, or null if it has none. */
export function bestSurveyed({ table, tallies }: Survey, sizes: readonly number[]): number[] | null {
  const all = 2 ** table.agents - 1;
  if (sizes[0] === 1) return sizes.map((_, agent) => 1 << agent);
  if (sizes.length === 1) return [all];
  const [one, other] = sizes.map((size) => tallies[size]);
  const { pair, part } = one.pair > other.pair ? one : other;
  return pair > -Infinity ? [part, all ^ part] : null;
}
