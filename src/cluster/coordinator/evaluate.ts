// Evaluate jobs: each computes one DCVC share of a function's values, for a table or a list.
import { Division } from "../../dcvc/division.js";
import { evaluateSubLists } from "../../dcvc/evaluate.js";
import { countOf, listsBetween, type SubList } from "../../dcvc/lists.js";
import { forbidAll, requireListFits, requireListMemory, type Store, storeValues } from "../../dcvc/store.js";
import type { FunctionGame } from "../../game/function.js";
import type { Watch } from "../../game/game.js";
import { ListBuilder, type ListedGame } from "../../game/listed.js";
import { forbidsCoalitions } from "../../game/rules.js";
import { TableGame } from "../../game/table.js";
import { spreadCoalitions } from "../identity.js";
import { Invalid, MAX_JOB_BITS, MAX_LOAD_BITS } from "../protocol.js";
import { type Coordinator, Stopped } from "./coordinator.js";
import { dispatch, jobsFor } from "./dispatch.js";

const MAX_SHARE = 2 ** MAX_LOAD_BITS;
const VALUES_PER_THREAD = 4;
/** Timing the function ends after a trial of this length, or one of this part of the game. */
const TRIAL_MS = 10;
const TRIAL_PART = 256;
const MAX_TRIAL = 2 ** 12;

/** One thread's nanoseconds for a value, from trials of growing size. 0 for a game too small to spend a trial on. */
async function timeFunction(game: FunctionGame, total: number, { run }: Coordinator): Promise<number> {
  const watch: Watch = { threads: 1, stopped: () => run.stopped(), advance() {} };
  let each = 0;
  for (let count = 1, elapsed = 0; elapsed < TRIAL_MS && count <= Math.min(MAX_TRIAL, total / TRIAL_PART); count *= 4) {
    const trial = spreadCoalitions(game.agents, run.rules, count);
    const start = performance.now();
    if (!(await evaluateSubLists(game, trial, watch))) throw new Stopped();
    elapsed = performance.now() - start;
    each = (1e6 * elapsed) / count;
  }
  return each;
}

async function countShares(game: FunctionGame, total: number, coordinator: Coordinator): Promise<number> {
  const wanted = jobsFor(total * (await timeFunction(game, total, coordinator)), coordinator);
  const most = Math.min(2 ** MAX_JOB_BITS, Math.ceil(total / (VALUES_PER_THREAD * Math.max(1, ...coordinator.workers.threads))));
  return Math.max(1, Math.ceil(total / MAX_SHARE), Math.min(wanted, most));
}

async function gather(game: FunctionGame, coordinator: Coordinator, take: (subLists: SubList[], values: Float64Array) => unknown): Promise<void> {
  const lists = listsBetween(game.agents, coordinator.run.rules);
  const shares = (coordinator.plan.shares ??= await countShares(game, Number(countOf(lists)), coordinator));
  await coordinator.ask(coordinator.savePlan());
  const division = new Division(lists, shares);
  await dispatch(coordinator, {
    name: `evaluate-${shares}`,
    count: shares,
    work: (share) => ({ kind: "evaluate", share, shares }),
    take(share, values) {
      const subLists = division.shareOf(share).flat();
      if (values.length !== Number(countOf(subLists))) throw new Invalid(`it has ${values.length} values in place of ${countOf(subLists)}`);
      if (values.some(Number.isNaN)) throw new Invalid("it holds NaN");
      return take(subLists, values);
    },
  });
}

async function store(target: Store, subLists: SubList[], values: Float64Array, { run }: Coordinator): Promise<void> {
  if (!(await storeValues(target, run.game.agents, subLists, values, () => run.stopped()))) throw new Stopped();
}

/** The table lasts until the run ends. */
export async function gatherTable(game: FunctionGame, coordinator: Coordinator): Promise<TableGame> {
  const { run } = coordinator;
  const table = new TableGame(game.names, { maxMemory: run.options.maxMemory, shardBits: run.tuning.shardBits });
  run.defer(() => table.release());
  if (forbidsCoalitions(run.rules, game.agents) && !(await forbidAll({ values: table.shards }, run.sign, () => run.stopped()))) throw new Stopped();
  await gather(game, coordinator, (subLists, values) => store(table, subLists, values, coordinator));
  return table;
}

/** The list is in the order of a local solve, whatever the order of the results. */
export async function gatherList(game: FunctionGame, coordinator: Coordinator): Promise<ListedGame> {
  const { rules, options, sign } = coordinator.run;
  requireListFits(game.agents, rules);
  requireListMemory(game.agents, rules, options.maxMemory);
  const lists = listsBetween(game.agents, rules);
  const all = new Float64Array(Number(countOf(lists)));
  await gather(game, coordinator, (subLists, values) => {
    let from = 0;
    for (const { size, last, count } of subLists) {
      const to = countOf(lists.filter((list) => list.size <= size)) - last;
      all.set(values.subarray(from, (from += Number(count))), Number(to));
    }
  });
  const builder = new ListBuilder();
  all.forEach((value, i) => value === -sign * Infinity && (all[i] = NaN));
  await store(builder, lists, all, coordinator);
  return builder.build(game.names);
}
