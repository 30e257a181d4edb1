// The O(3^n) dynamic program. It keeps the best score of each set without the last agent: half a table.
import { formatBytes, InputError } from "../../errors.js";
import { countBits, membersOf } from "../../game/agents.js";
import type { Game } from "../../game/game.js";
import { forbidsCoalitions, permits } from "../../game/rules.js";
import { badValue, MAX_SCORE } from "../../game/values.js";
import { runChunks } from "../../wasm/job.js";
import { breathe, machineMemory } from "../../wasm/platform.js";
import { MAX_TABLE_AGENTS, requireTableFits, Shards, tableBytes } from "../../wasm/shards.js";
import { limitsBySize, type Filter, FilterImage } from "../bounds/filter.js";
import { SizeKnapsack, SLACK_ROUNDING } from "../bounds/size-knapsack.js";
import { watchTable } from "../run/overflow.js";
import { sumScores } from "../run/ranking.js";
import type { Run } from "../run/run.js";
import { offerTrivial } from "../run/trivial.js";
import { loadTable } from "../values/table.js";
import { Level, levelTask } from "./level.js";

/** Rough nanoseconds for one split on one thread. */
const SPLIT_COST = 0.2;
/** Levels below this take under a millisecond together, and run without a pause. */
const FIRST_PAUSED_LEVEL = 14;
/** Plain loops over a table pause for the event loop after this many values. */
const STRIDE = 2 ** 17;

function dpBytes(agents: number): number {
  return tableBytes(agents) + tableBytes(agents - 1);
}

export function dpFits(agents: number, maxMemory = machineMemory()): boolean {
  return agents <= MAX_TABLE_AGENTS && dpBytes(agents) <= maxMemory;
}

/** About how many nanoseconds the DP takes on one thread. */
export function dpCost(agents: number): number {
  return (SPLIT_COST * 3 ** (agents - 1)) / 2;
}

/**
 * Checks every value, and gives the run the bound from the best score of each size. Resolves with the most that the
 * positive scores of a structure can sum to, or with null if stopped.
 */
async function survey(table: Shards, run: Run): Promise<number | null> {
  const { sign, rules, game } = run;
  const least = new Float64Array(table.agents + 1).fill(Infinity);
  const stride = Math.min(STRIDE, 2 ** table.bits);
  let covered = 0;
  run.enter("scanning");
  for (let first = 0; first < 2 ** table.agents; first += stride) {
    if (first > 0 && (await paused(run))) return null;
    const values = table.arenaOf(first).doubles(table.ptrOf(first), stride);
    for (let i = first === 0 ? 1 : 0; i < stride; i++) {
      const slack = -sign * values[i];
      if (!(slack >= -MAX_SCORE)) throw badValue(values[i], membersOf(first + i), game.names, sign);
      const size = countBits(first + i);
      if (slack < least[size]) least[size] = slack;
      if (slack < Infinity) covered |= first + i;
    }
  }
  const stranded = game.names.filter((_, agent) => ((covered >> agent) & 1) === 0);
  if (stranded.length > 0) run.strand(stranded);
  offerTrivial(run, (mask) => (permits(rules, membersOf(mask)) ? sign * table.get(mask) : -Infinity));
  least.fill(Infinity, 0, rules.minSize).fill(Infinity, rules.maxSize + 1);
  const { whole } = new SizeKnapsack(least, rules);
  const gains = -new SizeKnapsack(least.map((slack) => Math.min(0, slack)), rules).whole;
  run.tighten(whole === Infinity ? -Infinity : -whole + SLACK_ROUNDING * (Math.abs(whole) + gains));
  return gains;
}

async function paused(run: Run): Promise<boolean> {
  await breathe();
  return run.stopped();
}

/** The coalitions of the best structure, none if there is no structure, or null if the run stopped. */
async function trace(table: Shards, bests: Shards, run: Run): Promise<number[] | null> {
  const { sign, rules } = run;
  const ruled = forbidsCoalitions(rules, table.agents);
  const masks: number[] = [];
  for (let set = 2 ** table.agents - 1, steps = 0; set !== 0; ) {
    const others = set ^ (1 << (31 - Math.clz32(set)));
    let best = -Infinity;
    let choice = 0;
    for (let left = others; ; left = (left - 1) & others) {
      const score = sign * table.get(set ^ left) + bests.get(left);
      if (score > best && (!ruled || permits(rules, membersOf(set ^ left)))) [best, choice] = [score, set ^ left];
      if (left === 0) break;
      if (++steps % STRIDE === 0 && (await paused(run))) return null;
    }
    if (choice === 0) return [];
    masks.push(choice);
    set ^= choice;
  }
  return masks;
}

/**
 * No structure scores more than this, if the DP's best scores `score`. The DP compares rounded sums, of the structure that
 * it picks and of those it passes over, and their terms have magnitudes of at most twice the `gains` and the sum's own.
 */
function ceilingAbove(score: number, gains: number, agents: number): number {
  return score + agents * Number.EPSILON * (2 * gains + Math.abs(score));
}

/**
 * Finds the best structure among the coalitions that the filter lets through. Every value has been checked, and the positive
 * scores of a structure sum to at most `gains`. If that dwarfs the best score, rounding leaves the run without a proof.
 */
export async function runDp(table: Shards, filter: Filter, gains: number, run: Run): Promise<void> {
  const { agents } = table;
  watchTable(run, table);
  const bests = Shards.borrow(agents - 1, { shardBits: run.tuning.shardBits });
  run.defer(() => bests.recycle());
  run.enter("dp");
  bests.set(0, 0);
  new FilterImage(filter).writeTo(bests.arenas[0]);
  for (let top = 0, splits = 0; top < agents - 1; top++) {
    const level = new Level(top, table, bests, bests.arenas[0]);
    if (top < FIRST_PAUSED_LEVEL && !run.tuning.alwaysThreads) {
      for (let block = 0; block < level.blocks; block++) Array.from(level.compute(block));
      continue;
    }
    const finished = await runChunks(levelTask, { top, filter, values: table.ref, bests: bests.ref }, {
      chunks: level.blocks,
      threads: run.threadsFor(2 * SPLIT_COST * 3 ** top),
      stopped: () => run.stopped(),
      onMessage: (more) => run.advance((splits += more) / (3 ** (agents - 1) / 2)),
    });
    if (!finished) return;
  }
  const masks = await trace(table, bests, run);
  if (!masks) return;
  run.count("splits", (3 ** (agents - 1) - 1) / 2 + 2 ** (agents - 1));
  if (masks.length === 0) return run.exhaust();
  run.offerMasks(masks, table);
  run.tighten(ceilingAbove(sumScores(masks.map((mask) => run.sign * table.get(mask))).score, gains, agents));
}

/** Resolves with the game as a table, or with null if the run stopped first. */
export async function runDpAlone(game: Game, run: Run): Promise<Shards | null> {
  const { agents } = game;
  const { maxMemory = machineMemory() } = run.options;
  requireTableFits(agents, run.options.maxMemory);
  if (!dpFits(agents, maxMemory)) {
    throw new InputError(`The dp algorithm takes ${formatBytes(dpBytes(agents))} for ${agents} agents, but the limit is ${formatBytes(maxMemory)}. Use auto.`);
  }
  const table = await loadTable(game, run);
  if (!table) return null;
  watchTable(run, table);
  const gains = await survey(table, run);
  if (gains === null || run.stopped()) return null;
  const limits = limitsBySize(agents, run.rules, () => Infinity);
  await runDp(table, { sign: run.sign, rules: run.rules, prices: Array<number>(agents).fill(0), limits }, gains, run);
  return table;
}
