// Lists: the priced search where the agents fit its masks and it is quick, and else branch and cut.
import { MASK_BITS } from "../../../assembly/layout.js";
import type { ListedGame } from "../../game/listed.js";
import { countsCoalitions } from "../../game/rules.js";
import { dpCost } from "../dp/index.js";
import { listCatalog } from "../priced/forms/list.js";
import { pricedSearch } from "../priced/index.js";
import type { Run } from "../run/run.js";
import { searchOrHandOver } from "../scan/index.js";
import { pricedRival } from "./rivals/remainder.js";
import type { Rival } from "./rivals/rivalry.js";
import { searchList } from "./search.js";

/** The first turn of the priced search, in nanoseconds: so many, and so many more for each entry. */
const FIRST_TURN = { fixed: 2e7, entry: 1000 };
const TURN_GROWTH = 4;
/** The tree's turns are this many times as long. */
const TREE_TURN = 8;

/** For the runs that have one, the solver from another entry point that may take a remainder. */
export const outsideRivals = new WeakMap<Run, Rival>();

function searchByTree(game: ListedGame, run: Run, ownRival?: Rival, maxWork?: number): Promise<boolean> {
  const { sign, rules, top, tuning, options } = run;
  // A remainder may hold one coalition for several, so it serves only the search for the best structure.
  const rivals = top > 1 || tuning.handOver === "never" ? [] : [outsideRivals.get(run) ?? [], ownRival ?? []].flat();
  run.enter("searching");
  return searchList(game, run, {
    sign, rules, top, tuning, maxWork, rivals,
    maxMemory: options.maxMemory,
    count: (name, amount) => run.count(name, amount),
    onStranded: (agents) => run.strand(agents.map((agent) => game.names[agent])),
  });
}

/** Each method stalls on some lists that the other solves at once, so they take ever longer turns, until the DP costs no more than a few. */
async function takeTurns(game: ListedGame, run: Run): Promise<void> {
  const catalog = await listCatalog(game, run);
  if (!catalog) return;
  const dpServes = run.top === 1 && !countsCoalitions(run.rules, game.agents);
  for (let turn = FIRST_TURN.fixed + FIRST_TURN.entry * game.values.length; !run.stopped(); turn *= TURN_GROWTH) {
    if (run.tuning.handOver || (dpServes && dpCost(game.agents) < TURN_GROWTH * TREE_TURN * turn)) return searchOrHandOver(catalog, run);
    await pricedSearch(catalog, run, turn / 1e6);
    await searchByTree(game, run, undefined, TREE_TURN * turn);
  }
}

export async function solveList(game: ListedGame, run: Run): Promise<void> {
  await (game.agents > MASK_BITS || run.tuning.wide ? searchByTree(game, run, pricedRival(run)) : takeTurns(game, run));
}
